#pragma once

#include <complex>

#include "simulation/stiff/sparse_lu.hpp"

namespace graze::simulation {

/// The derivatives of some rates by the phase, and by the states where they are not always zero.
class Jacobian {
 public:
  /// By the first so many states.
  Jacobian(std::span<const model::Expr> rates, int states);

  [[nodiscard]] const std::vector<MatrixEntry>& pattern() const { return pattern_; }

  /// What follows is of this batch, and is valid for as long as its arrays are.
  void evaluate(const model::Batch& batch);
  [[nodiscard]] std::span<const model::Column> entries() const { return entries_; }
  [[nodiscard]] model::Column by_phase(int row) const { return tape_.column(row); }

  /// y += J x, both [row * lanes + lane].
  void add_product(const double* x, double* y) const;
  /// For each lane about the greatest size of an eigenvalue, by the power method.
  const model::Buffer& spectral_radii();
  /// All of one lane's, at a cost of the cube of their number. NaN if it is not finite.
  [[nodiscard]] std::vector<std::complex<double>> eigenvalues(int lane) const;

 private:
  std::vector<model::Expr> find_entries(std::span<const model::Expr> rates);
  template <model::VectorPath>
  void multiply(const double* x, double* y) const;
  template <model::VectorPath>
  void normalise(double* x, bool counts);

  int rows_;
  int states_;
  std::vector<MatrixEntry> pattern_;
  model::Tape tape_;
  int lanes_ = 0;
  std::vector<model::Column> entries_;
  model::Buffer radii_;
};

}  // namespace graze::simulation
