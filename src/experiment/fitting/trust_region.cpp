#include "experiment/fitting/trust_region.hpp"

#include <petsctao.h>

#include <algorithm>
#include <exception>

#include "continuation/newton/petsc_error.hpp"
#include "continuation/newton/petsc_owner.hpp"

namespace graze::experiment {
namespace {

using continuation::check_petsc;
using continuation::PetscOwner;

struct Descent {
  const Objective& objective;
  LocalLoss last = {};
  bool ended = false;
  std::exception_ptr failure = {};
};

PetscErrorCode give_loss(Tao /*tao*/, Vec point, PetscReal* value, Vec gradient, void* context) {
  auto& descent = *static_cast<Descent*>(context);
  PetscInt size = 0;
  const double* x = nullptr;
  double* g = nullptr;
  PetscCall(VecGetSize(point, &size));
  PetscCall(VecGetArrayRead(point, &x));
  std::optional<LocalLoss> loss;
  try {
    if (!descent.ended) loss = descent.objective({x, static_cast<std::size_t>(size)});
  } catch (...) {
    descent.failure = std::current_exception();
  }
  PetscCall(VecRestoreArrayRead(point, &x));
  descent.ended = !loss;
  if (loss) descent.last = std::move(*loss);
  // TAO has no way to be stopped within a step. It does stop at a low point with no gradient.
  *value = descent.ended ? -1 : descent.last.value;
  PetscCall(VecGetArray(gradient, &g));
  for (int k = 0; k < size; ++k) g[k] = descent.ended ? 0 : descent.last.gradient[k];
  return VecRestoreArray(gradient, &g);
}

// TAO asks for the Hessian at a point it has accepted, which is the last that it tried.
PetscErrorCode give_hessian(Tao /*tao*/, Vec /*point*/, Mat hessian, Mat /*same*/, void* context) {
  double* entries = nullptr;
  PetscCall(MatDenseGetArrayWrite(hessian, &entries));
  std::ranges::copy(static_cast<Descent*>(context)->last.hessian, entries);
  return MatDenseRestoreArrayWrite(hessian, &entries);
}

void create_vector(const std::vector<double>& values, PetscOwner<Vec, VecDestroy>& vector) {
  double* entries = nullptr;
  check_petsc(VecCreateSeq(PETSC_COMM_SELF, static_cast<PetscInt>(values.size()), vector.out()));
  check_petsc(VecGetArray(vector, &entries));
  std::ranges::transform(values, entries, [](double value) {
    return std::clamp(value, PETSC_NINFINITY, PETSC_INFINITY);
  });
  check_petsc(VecRestoreArray(vector, &entries));
}

void set_method(Tao tao, double radius) {
  check_petsc(TaoSetType(tao, TAOBNTR));
  check_petsc(TaoSetOptionsPrefix(tao, "fit_"));
  check_petsc(TaoSetTolerances(tao, 1e-300, 0, 0));
  check_petsc(TaoSetInitialTrustRegionRadius(tao, radius));
  // The default spends many evaluations on choosing the first radius.
  check_petsc(PetscOptionsSetValue(nullptr, "-fit_tao_bnk_init_type", "constant"));
  KSP ksp = nullptr;
  PC preconditioner = nullptr;
  check_petsc(TaoGetKSP(tao, &ksp));
  check_petsc(KSPGetPC(ksp, &preconditioner));
  check_petsc(PCSetType(preconditioner, PCNONE));
  check_petsc(KSPSetTolerances(ksp, 1e-12, 0, PETSC_DEFAULT, 100));
  check_petsc(TaoSetFromOptions(tao));
}

}  // namespace

void descend(const Objective& objective, const std::vector<double>& start, const Box& box,
             double radius) {
  const auto size = static_cast<PetscInt>(start.size());
  PetscOwner<Vec, VecDestroy> point;
  PetscOwner<Vec, VecDestroy> low;
  PetscOwner<Vec, VecDestroy> high;
  create_vector(start, point);
  create_vector(box.low, low);
  create_vector(box.high, high);
  PetscOwner<Mat, MatDestroy> hessian;
  check_petsc(MatCreateSeqDense(PETSC_COMM_SELF, size, size, nullptr, hessian.out()));

  Descent descent{objective};
  PetscOwner<Tao, TaoDestroy> tao;
  check_petsc(TaoCreate(PETSC_COMM_SELF, tao.out()));
  check_petsc(TaoSetSolution(tao, point));
  check_petsc(TaoSetVariableBounds(tao, low, high));
  check_petsc(TaoSetObjectiveAndGradient(tao, nullptr, give_loss, &descent));
  check_petsc(TaoSetHessian(tao, hessian, hessian, give_hessian, &descent));
  set_method(tao, radius);
  check_petsc(TaoSolve(tao));
  if (descent.failure) std::rethrow_exception(descent.failure);
}

}  // namespace graze::experiment
