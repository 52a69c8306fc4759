#pragma once

#include <memory>
#include <vector>

namespace graze::orbit {

/// A small dense linear system, solved by Eigen. Rows and columns are scaled before pivoting, so
/// the units of the unknowns do not matter.
///
/// A symmetry can make the matrix singular, or nearly so, in directions in which the right-hand
/// side is only rounding error. Those directions are left out, as in a truncated singular value
/// decomposition, so that Newton's method stays with the symmetric solution.
class DenseSolver {
 public:
  DenseSolver();
  ~DenseSolver();

  /// To a zero matrix whose unknowns have size 1.
  void reset(int size);
  double& operator()(int row, int column) { return entries_[column * size_ + row]; }
  /// The typical size of an unknown.
  double& scale(int column) { return scales_[column]; }

  /// By elimination or, if `orthogonal`, by Householder's method, whose errors cannot grow.
  void factor(bool orthogonal);
  /// 0 where it cannot be told.
  [[nodiscard]] int determinant_sign() const;
  /// The solution replaces the right-hand side.
  void solve(std::vector<double>& values);

 private:
  struct Factors;

  int size_ = 0;
  std::vector<double> entries_;
  std::vector<double> scales_;
  std::vector<double> row_scales_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace graze::orbit
