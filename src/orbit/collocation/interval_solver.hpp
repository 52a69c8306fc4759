// Condensation of parameters: eliminates the Gauss nodes of every interval, several intervals
// abreast.
//
// Linearised, an interval's collocation equations are
//
//   M dY = r - D_0 dx + Q dq,    M = D (x) I - G,    G = h F_X at each node,    Q = d(h F) / dq,
//
// for its Gauss values Y, its first value x and its local parameters q: the two ends of its segment
// and the free parameters. The value at the interval's end is a fixed combination l of x and Y, so
//
//   d(end) = Phi dx + B dq + rho.
//
// In a mechanical system half the states are positions, whose rates depend on no position. Their
// block of M is D alone, with the known inverse A, so only the velocities' Schur complement
//
//   D (x) I - G_vv - G_vp A G_pv
//
// is factored, at an eighth of the cost, and only where it has entries. There is no pivoting. D and
// A are positive definite in a weighted inner product, so damping and stiffness of any size do no
// harm, and the mesh keeps h times the rate of a growing mode below D's eigenvalues.
//
// With variations M is block triangular, and has the same block for each tier of the Sparsity. Only
// that block is factored.
#pragma once

#include <vector>

#include "expression/buffer.hpp"
#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {

class IntervalSolver {
 public:
  void factor(const Collocation& problem);

  /// The number of columns of [Phi B].
  [[nodiscard]] int columns() const { return layout_.states + 2 + layout_.free; }
  /// Whether the system has one or two degrees of freedom, and so kernels of its own.
  [[nodiscard]] bool is_small() const { return small_; }
  /// Of a small system: the entry (row, column) of [Phi B] of each interval.
  [[nodiscard]] const double* transition(int row, int column) const {
    return &transitions_[static_cast<std::size_t>(row * columns() + column) * layout_.intervals];
  }
  /// Of any other: one interval's [Phi B] by columns, which are `height` apart.
  [[nodiscard]] const double* matrix(int interval) const {
    return &transitions_[static_cast<std::size_t>(interval) * columns() * height()];
  }
  [[nodiscard]] int height() const { return model::round_up_to_lanes(layout_.states); }
  /// Of either.
  [[nodiscard]] double entry(int row, int column, int interval) const {
    return small_ ? transition(row, column)[interval] : matrix(interval)[column * height() + row];
  }

  /// Writes rho as offsets[state * intervals + interval].
  void end_offsets(const double* rhs, double* offsets);
  /// Fills in the Gauss nodes of `solution` from its mesh values and the `locals`. A null `rhs`
  /// is zero.
  void solve(const double* rhs, const double* locals, double* solution);

  /// Where the kernels keep the parts of one pack of intervals, counted in packs.
  struct Storage {
    int couplings = 0;  ///< The factors come before them.
    int responses = 0;
    int adjoints = 0;
    int size = 0;
  };

 private:
  template <model::VectorPath>
  void eliminate();
  template <model::VectorPath>
  void weigh(const double* rhs, double* offsets);
  template <model::VectorPath>
  void substitute(const double* rhs, const double* locals, double* solution);

  template <model::VectorPath>
  void eliminate_sparse();
  template <model::VectorPath>
  void weigh_sparse(const double* rhs, double* offsets);
  template <model::VectorPath>
  void substitute_sparse(const double* rhs, const double* locals, double* solution);

  const Collocation* problem_ = nullptr;
  bool small_ = false;
  Layout layout_;
  Storage storage_;
  model::Buffer packs_;
  model::Buffer transitions_;
  model::Buffer work_;
  model::Buffer column_;
};

}  // namespace graze::orbit
