// Eliminates the Gauss nodes of every interval, eight intervals abreast.
//
// Linearised, an interval's collocation equations are
//
//   (D (x) I - h diag F_X) dY = r - D_0 dx + (d hF / dq) dq,
//
// for its Gauss values Y, its first value x and its local parameters q: the two ends of its segment
// and the free parameters. Solving gives dY, and so the value at the interval's end, in (dx, dq):
//
//   d(end) = Phi dx + B dq + rho.
//
// There is no pivoting. D is positive definite in the inner product of the Gauss weights, and the
// mesh keeps h times the spectral radius of F_X below the size of D's eigenvalues.
#pragma once

#include "model/simd.hpp"
#include "orbit/collocation.hpp"

namespace graze::orbit {

class IntervalSolver {
 public:
  void factor(const Collocation& problem);

  /// The number of columns of [Phi B].
  [[nodiscard]] int columns() const { return columns_; }
  /// The entry (row, column) of [Phi B] of each interval.
  [[nodiscard]] const double* transition(int row, int column) const {
    return &transitions_[static_cast<std::size_t>(row * columns_ + column) * layout_.intervals];
  }

  /// Solves for the Gauss nodes' part of `rhs` with dx = dq = 0, into the Gauss nodes of
  /// `solution`. Writes rho as offsets[state * intervals + interval].
  void solve_particular(const double* rhs, double* solution, double* offsets);
  /// Adds to the Gauss nodes of `solution` the effect of its mesh values and of `locals`.
  void add_homogeneous(const double* locals, double* solution) const;

 private:
  void assemble(const Collocation& problem, int block);
  void eliminate(int block);
  void extrapolate(int block);
  void factor_blocks(const Collocation& problem);

  // The row of the augmented matrix [LU | responses] for one state at one Gauss node.
  [[nodiscard]] int row_of(int state, int node) const { return state * layout_.degree + node - 1; }
  [[nodiscard]] std::size_t offset(int block) const {
    return static_cast<std::size_t>(block) * size_ * (size_ + columns_) * model::kLanes;
  }

  Layout layout_;
  const GaussScheme* scheme_ = nullptr;
  int size_ = 0;
  int columns_ = 0;
  model::Buffer matrices_;
  model::Buffer transitions_;
  model::Buffer work_;
};

}  // namespace graze::orbit
