#include "structure/spectrum.hpp"

#include <Spectra/SymEigsSolver.h>
#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <algorithm>
#include <limits>
#include <random>

#include "structure/problem.hpp"

namespace graze::structure {
namespace {

constexpr int kMostDenseRows = 300;  // With mass.
constexpr int kMostDeflated = 220;
constexpr int kMostRestarts = 300;
constexpr double kLanczosTolerance = 1e-11;

// A long run, and then a short one that shows whether it missed anything.
int size_of_run(int run) {
  if (run % 2 == 1) return 1;
  return run < 4 ? 12 : 26;
}

Vector random_start(Index size, int seed) {
  std::mt19937_64 random(seed);
  Vector start(size);
  for (double& value : start) value = std::ldexp(static_cast<double>(random() >> 11U), -52) - 1;
  return start;
}

}  // namespace

// S without the modes found, in the form that Spectra asks for.
struct Spectrum::Deflated {
  using Scalar = double;

  const Spectrum& spectrum;
  double scale = 1;  // Spectra's thresholds suit eigenvalues near 1.

  [[nodiscard]] Index rows() const { return spectrum.mass_.rows(); }
  [[nodiscard]] Index cols() const { return rows(); }

  [[nodiscard]] Vector deflate(Vector y) const {
    for (const Mode& mode : spectrum.modes_) y -= mode.vector.dot(y) * mode.vector;
    return y;
  }

  [[nodiscard]] Vector times(const Vector& y) const {
    const Vector u = spectrum.factor_.deflection(deflate(y));
    return deflate(
        spectrum.factor_.response_to(spectrum.mass_.selfadjointView<Eigen::Lower>() * u));
  }

  void perform_op(const double* in, double* out) const {
    Eigen::Map<Vector>(out, rows()) = scale * times(Eigen::Map<const Vector>(in, rows()));
  }
};

Spectrum::Spectrum(const Factor& factor, const Sparse& mass) : factor_(factor), mass_(mass) {
  const Vector diagonal = mass.diagonal();
  std::vector<int> massive;
  for (int row = 0; row < diagonal.size(); ++row) {
    if (diagonal[row] > 0) massive.push_back(row);
  }
  if (std::ssize(massive) <= kMostDenseRows) find_all(massive);
}

// With the responses Q R to unit forces at the rows with mass, S = Q (R M R') Q'.
void Spectrum::find_all(const std::vector<int>& massive) {
  const Index count = std::ssize(massive);
  Matrix responses(mass_.rows(), count);
  Matrix mass(count, count);
  for (Index j = 0; j < count; ++j) {
    responses.col(j) = factor_.response_to(Vector::Unit(mass_.rows(), massive[j]));
    for (Index i = j; i < count; ++i) mass(i, j) = mass(j, i) = mass_.coeff(massive[i], massive[j]);
  }
  const Eigen::HouseholderQR<Matrix> qr(responses);
  const Matrix r = qr.matrixQR().topRows(count).triangularView<Eigen::Upper>();
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(Matrix(r * mass * r.transpose()));
  responses.setZero();
  responses.topRows(count) = solver.eigenvectors();
  responses.applyOnTheLeft(qr.householderQ());
  const Vector& inertias = solver.eigenvalues();
  for (Index k = count - 1; k >= 0 && inertias[k] > kMassless * inertias[count - 1]; --k)
    modes_.push_back({inertias[k], responses.col(k)});
  known_ = static_cast<int>(modes_.size());
  exhausted_ = true;
}

void Spectrum::run_lanczos() {
  Deflated deflated{*this};
  const int wanted = size_of_run(runs_);
  const Vector start = deflated.times(random_start(mass_.rows(), ++runs_)).normalized();
  const double rough = deflated.times(start).norm();
  if (!modes_.empty() && !(rough > kMassless * modes_[0].inertia)) {
    known_ = static_cast<int>(modes_.size());
    exhausted_ = true;
    return;
  }
  deflated.scale = 1 / rough;
  Spectra::SymEigsSolver<Deflated> solver(deflated, wanted, std::max(2 * wanted + 6, 20));
  solver.init(start.data());
  solver.compute(Spectra::SortRule::LargestAlge, kMostRestarts, kLanczosTolerance);
  if (solver.info() != Spectra::CompInfo::Successful || std::ssize(modes_) > kMostDeflated) {
    throw Fault(Fault::Part::modes, 0,
                fmt::format("the modes after the first {} cannot be told apart: too many have "
                            "nearly the same frequency",
                            known_));
  }
  const Vector inertias = solver.eigenvalues() * rough;
  const Matrix vectors = solver.eigenvectors();
  const double bound = inertias[0] * (1 + 100 * kLanczosTolerance);
  while (known_ < std::ssize(modes_) && modes_[known_].inertia > bound) ++known_;
  const double least = kMassless * (modes_.empty() ? inertias[0] : modes_[0].inertia);
  for (Index k = 0; k < inertias.size() && inertias[k] > least; ++k)
    modes_.push_back({inertias[k], deflated.deflate(vectors.col(k)).normalized()});
  std::stable_sort(modes_.begin() + known_, modes_.end(),
                   [](const Mode& a, const Mode& b) { return a.inertia > b.inertia; });
}

int Spectrum::find(int count) {
  while (known_ < count && !exhausted_) run_lanczos();
  return std::min(count, known_);
}

int Spectrum::rank() const { return exhausted_ ? known_ : std::numeric_limits<int>::max(); }

}  // namespace graze::structure
