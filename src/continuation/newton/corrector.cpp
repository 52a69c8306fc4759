#include "continuation/newton/corrector.hpp"

#include <petscsnes.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

#include "continuation/newton/petsc_error.hpp"
#include "continuation/newton/petsc_owner.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "expression/vector_math.hpp"

namespace graze::continuation {
namespace {

// Calls operation(input values, output values).
template <class Operation>
void with_arrays(Vec input, Vec output, const Operation& operation) {
  const double* in = nullptr;
  double* out = nullptr;
  check_petsc(VecGetArrayRead(input, &in));
  check_petsc(VecGetArrayWrite(output, &out));
  operation(in, out);
  check_petsc(VecRestoreArrayWrite(output, &out));
  check_petsc(VecRestoreArrayRead(input, &in));
}

// The largest scaled change from `before` to `now`, which then replaces it.
double advance(const orbit::Layout& layout, std::span<const double> scales, const double* now,
               double* before) {
  for (int k = 0, size = layout.size(); k < size; ++k) before[k] -= now[k];
  double largest = 0;
  for (int c = 0; c < layout.states; ++c) {
    const double* change = before + layout.mesh_value(c, 0);
    const double square = model::dot(change, change, layout.field());
    largest = std::max(largest, std::sqrt(square / layout.field()) / scales[c]);
  }
  for (int k = layout.start(0); k < layout.size(); ++k) {
    const int free = k - layout.parameter(0);
    const double scale = free < 0 ? 1 : scales[layout.states + free];
    largest = std::max(largest, std::abs(before[k]) / scale);
  }
  std::copy_n(now, layout.size(), before);
  return largest;
}

}  // namespace

// The unknowns beyond the problem's own pad the vectors to `size`, and have the equation x = 0.
class Corrector::Snes {
 public:
  Snes(int size, orbit::LinearSolver& solver) : size_(size), solver_(solver) {
    check_petsc(VecCreateSeq(PETSC_COMM_SELF, size, unknowns_.out()));
    check_petsc(VecDuplicate(unknowns_, residual_.out()));
    check_petsc(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, this, jacobian_.out()));
    check_petsc(
        MatShellSetOperation(jacobian_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
    check_petsc(SNESCreate(PETSC_COMM_SELF, snes_.out()));
    check_petsc(SNESSetType(snes_, SNESNEWTONLS));
    check_petsc(SNESSetFunction(snes_, residual_, evaluate, this));
    check_petsc(SNESSetJacobian(snes_, jacobian_, jacobian_, factor, this));
    check_petsc(SNESSetConvergenceTest(snes_, test, this, nullptr));

    SNESLineSearch search = nullptr;
    KSP krylov = nullptr;
    PC preconditioner = nullptr;
    check_petsc(SNESGetLineSearch(snes_, &search));
    check_petsc(SNESLineSearchSetType(search, SNESLINESEARCHBASIC));
    // The test of convergence needs no norms, but a monitor or another line search does.
    check_petsc(SNESLineSearchSetComputeNorms(search, PetscBool(PetscSession::has_options())));
    check_petsc(SNESGetKSP(snes_, &krylov));
    check_petsc(KSPSetType(krylov, KSPPREONLY));
    check_petsc(KSPGetPC(krylov, &preconditioner));
    check_petsc(PCSetType(preconditioner, PCSHELL));
    check_petsc(PCShellSetContext(preconditioner, this));
    check_petsc(PCShellSetApply(preconditioner, precondition));
    check_petsc(PCShellSetName(preconditioner, "condensed collocation"));
    // SNES searches its options each time that it asks for a Jacobian, which takes longer than
    // factoring one. So unless there are options it asks for none, and `precondition` factors.
    if (!PetscSession::has_options()) check_petsc(SNESSetLagJacobian(snes_, -1));
    check_petsc(SNESSetFromOptions(snes_));
  }

  bool solve(orbit::Collocation& problem, const Options& options, orbit::Vector& solution) {
    problem_ = &problem;
    options_ = &options;
    iterate_ = &solution;
    drift_ = model::kInfinity;
    solution = problem.first_guess();
    double* values = nullptr;
    check_petsc(VecGetArrayWrite(unknowns_, &values));
    std::fill(std::copy(solution.begin(), solution.end(), values), values + size_, 0.0);
    check_petsc(VecRestoreArrayWrite(unknowns_, &values));

    const PetscErrorCode status = SNESSolve(snes_, nullptr, unknowns_);
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    check_petsc(status);
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    check_petsc(SNESGetConvergedReason(snes_, &reason));
    // Only our own test counts: options may stop the iteration, but cannot declare it a success.
    const bool converged = reason == SNES_CONVERGED_SNORM_RELATIVE && accepted_;
    // The tangent and the multipliers need the Jacobian of the solution itself.
    if (converged && drift_ > kNewton.tightest) factor_here();
    return converged;
  }

  [[nodiscard]] bool left_domain() const { return left_domain_; }

 private:
  // Exceptions must not pass through PETSc, so they wait until it has returned.
  template <class Body>
  static PetscErrorCode guarded(void* context, const Body& body) {
    auto& self = *static_cast<Snes*>(context);
    try {
      body(self);
      return 0;
    } catch (...) {
      self.thrown_ = std::current_exception();
      return PETSC_ERR_USER;
    }
  }

  void factor_here() {
    solver_.factor(*problem_, options_->scales);
    drift_ = 0;
  }

  void update_jacobian() {
    reused_ = drift_ < kNewton.reuse_below;
    if (!reused_) factor_here();
  }

  void pad(const double* in, double* out) const {
    const int used = problem_->layout().size();
    std::copy(in + used, in + size_, out + used);
  }

  // A state outside the equations' domain gets a zero residual, which SNES passes on to `test`.
  // That spares PETSc's own flags of failure, which would outlive the solve.
  static PetscErrorCode evaluate(SNES /*snes*/, Vec x, Vec f, void* context) {
    return guarded(context, [&](Snes& self) {
      with_arrays(x, f, [&](const double* in, double* out) {
        self.pad(in, out);
        const bool ordered = self.problem_->evaluate(in, out);
        self.in_domain_ = ordered && is_moderate(out, self.size_);
        self.left_domain_ = ordered && !self.in_domain_;
        if (self.left_domain_) std::copy_n(in, self.iterate_->size(), self.iterate_->begin());
        if (!self.in_domain_) std::fill_n(out, self.size_, 0.0);
      });
    });
  }

  static PetscErrorCode factor(SNES /*snes*/, Vec /*x*/, Mat /*a*/, Mat /*p*/, void* context) {
    return guarded(context, [](Snes& self) { self.update_jacobian(); });
  }

  static PetscErrorCode multiply(Mat matrix, Vec x, Vec y) {
    void* context = nullptr;
    PetscCall(MatShellGetContext(matrix, &context));
    return guarded(context, [&](Snes& self) {
      with_arrays(x, y, [&](const double* in, double* out) {
        self.pad(in, out);
        self.problem_->multiply(in, out);
      });
    });
  }

  static PetscErrorCode precondition(PC preconditioner, Vec x, Vec y) {
    void* context = nullptr;
    PetscCall(PCShellGetContext(preconditioner, &context));
    return guarded(context, [&](Snes& self) {
      with_arrays(x, y, [&](const double* in, double* out) {
        self.pad(in, out);
        if (!PetscSession::has_options()) self.update_jacobian();
        self.solver_.solve(in, out);
        self.regular_ = is_moderate(out, self.size_);
        if (!self.regular_) std::fill_n(out, self.size_, 0.0);
      });
    });
  }

  static PetscErrorCode test(SNES snes, PetscInt iteration, PetscReal /*x_norm*/,
                             PetscReal /*step_norm*/, PetscReal /*f_norm*/,
                             SNESConvergedReason* reason, void* context) {
    return guarded(context, [&](Snes& self) {
      PetscInt most = 0;
      check_petsc(SNESGetTolerances(snes, nullptr, nullptr, nullptr, &most, nullptr));
      *reason = self.judge(iteration, std::min<int>(most, self.options_->max_iterations));
      self.accepted_ = *reason > 0;
    });
  }

  // Residuals have no common scale, so the test is on the updates. If the last two shrank by the
  // ratio q, quadratic convergence leaves an error of q^2 times the last. An old Jacobian
  // (the chord method) leaves about 2 q.
  SNESConvergedReason judge(int iteration, int most) {
    if (!in_domain_) return SNES_DIVERGED_FUNCTION_DOMAIN;
    if (iteration == 0) return SNES_CONVERGED_ITERATING;
    if (!regular_) return SNES_DIVERGED_LINEAR_SOLVE;
    const double* values = nullptr;
    check_petsc(VecGetArrayRead(unknowns_, &values));
    const double update = advance(problem_->layout(), options_->scales, values, iterate_->data());
    check_petsc(VecRestoreArrayRead(unknowns_, &values));
    const double ratio = iteration == 1 ? 1 : update / last_update_;
    last_update_ = update;
    drift_ += reused_ && ratio > kNewton.reuse_ratio ? kNewton.reuse_below : update;

    const double contraction = reused_ ? kNewton.linear_safety * ratio
                                       : std::min(1.0, kNewton.quadratic_safety * ratio) * ratio;
    const double remaining =
        update * std::min(1.0, iteration == 1 ? kNewton.most_curvature * update : contraction);
    if (remaining <= options_->tolerance) return SNES_CONVERGED_SNORM_RELATIVE;
    // Near a singular point, rounding errors may keep the updates from ever being that small.
    if (iteration > 1 && ratio > kNewton.stalled_ratio && update < kNewton.rounding_floor)
      return SNES_CONVERGED_SNORM_RELATIVE;
    if (iteration == 2) first_ratio_ = ratio;
    if (options_->only_if_linear && iteration == kNewton.iterations_if_linear &&
        first_ratio_ > kNewton.ratio_if_linear)
      return SNES_DIVERGED_DTOL;
    if (iteration > 2 && ratio > kNewton.diverging_ratio && !options_->may_wander)
      return SNES_DIVERGED_DTOL;
    return iteration < most ? SNES_CONVERGED_ITERATING : SNES_DIVERGED_MAX_IT;
  }

  // Finite, and small enough for PETSc to take its norm. `count` is a multiple of kLanes.
  static bool is_moderate(const double* values, int count) {
    return model::dot(values, values, count) < 1e200;
  }

  int size_;
  orbit::LinearSolver& solver_;
  PetscOwner<Vec, VecDestroy> unknowns_;
  PetscOwner<Vec, VecDestroy> residual_;
  PetscOwner<Mat, MatDestroy> jacobian_;
  PetscOwner<SNES, SNESDestroy> snes_;

  orbit::Collocation* problem_ = nullptr;
  const Options* options_ = nullptr;
  orbit::Vector* iterate_ = nullptr;
  double last_update_ = 0;
  double first_ratio_ = 0;
  double drift_ = 0;  // Of the unknowns since the Jacobian was factored.
  bool reused_ = false;
  bool in_domain_ = true;
  bool left_domain_ = false;  // As opposed to putting the segments out of order.
  bool regular_ = true;
  bool accepted_ = false;
  std::exception_ptr thrown_;
};

Corrector::Corrector(std::unique_ptr<orbit::LinearSolver> solver) : solver_(std::move(solver)) {}
Corrector::~Corrector() = default;

bool Corrector::solve(orbit::Collocation& problem, const Options& options,
                      orbit::Vector& solution) {
  constexpr int kRounding = 2 * model::kLanes;
  constexpr std::size_t kMostKept = 64;
  const int size = (problem.layout().size() + kRounding - 1) / kRounding * kRounding;
  if (by_size_.size() >= kMostKept && !by_size_.contains(size)) by_size_.clear();
  std::unique_ptr<Snes>& snes = by_size_[size];
  if (!snes) snes = std::make_unique<Snes>(size, *solver_);

  const bool converged = snes->solve(problem, options, solution);
  left_domain_ = !converged && snes->left_domain();
  return converged;
}

}  // namespace graze::continuation
