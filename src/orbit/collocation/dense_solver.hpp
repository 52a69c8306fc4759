#pragma once

#include <memory>
#include <vector>

#include "expression/buffer.hpp"
#include "expression/vector_path.hpp"

namespace graze::orbit {

/// A small dense linear system. Rows and columns are scaled before pivoting, so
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
  double& operator()(int row, int column) { return entries_[row * stride_ + column]; }
  /// The typical size of an unknown.
  double& scale(int column) { return scales_[column]; }

  /// By elimination or, if `orthogonal`, by Householder's method, whose errors cannot grow.
  void factor(bool orthogonal);
  /// 0 where it cannot be told.
  [[nodiscard]] int determinant_sign() const;
  /// The solution replaces the right-hand side.
  void solve(std::vector<double>& values);

 private:
  struct Decompositions;

  template <model::VectorPath>
  void equilibrate();
  template <model::VectorPath>
  void eliminate();
  template <model::VectorPath>
  void substitute(double* values);
  [[nodiscard]] double pivot(int k) const;

  int size_ = 0;
  int stride_ = 0;  // From row to row, in whole packs.
  model::Buffer entries_;
  model::Buffer scales_;
  std::vector<double> row_scales_;
  bool orthogonal_ = false;
  // Of the elimination: U by rows, L by columns, and the row that each step exchanged with its own.
  model::Buffer upper_;
  model::Buffer lower_;
  std::vector<int> exchanges_;
  int small_ = 0;  // The number of small singular values.
  std::unique_ptr<Decompositions> eigen_;
};

}  // namespace graze::orbit
