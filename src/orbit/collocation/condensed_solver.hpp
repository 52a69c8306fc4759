// Solves with the collocation Jacobian by condensation, in time linear in the mesh size.
//
// Once the IntervalSolver has removed the Gauss nodes, the mesh values remain, in a cyclic block
// bidiagonal matrix with a border for the starts and the free parameters:
//
//   [  I                -J Phi | B ] [ dx_0 ]
//   [ -Phi   I                 | B ] [ dx_1 ]
//   [       ...   ...          | : ] [  :   ]
//   [            -Phi    I     | B ] [ dx_M ]
//   [ ---------- rows ---------+---] [ dq   ]
//
// Consecutive intervals are multiplied out into runs, as in multiple shooting. A run ends with its
// segment, or as soon as it has magnified anything by kMaxGrowth, which bounds the rounding error
// however unstable the orbit is. The number of runs thus depends on the orbit and not on the mesh.
// Their first values and the border form a small dense system.
#pragma once

#include <span>
#include <vector>

#include "orbit/collocation/collocation.hpp"
#include "orbit/collocation/dense_solver.hpp"
#include "orbit/collocation/interval_solver.hpp"
#include "orbit/collocation/linear_solver.hpp"

namespace graze::orbit {

class CondensedSolver : public LinearSolver {
 public:
  void factor(const Collocation& problem, std::span<const double> scales) override;
  void solve(const double* rhs, double* solution) override;
  void solve_tangent(double* solution) override;
  [[nodiscard]] int determinant_sign() const override { return dense_.determinant_sign(); }
  void solve_intervals(const double* rhs, double* solution) override;
  void append_transitions(int segment, model::Buffer& factors) const override;
  void append_products(int segment, model::Buffer& factors) const override;

 private:
  struct Run {
    int first = 0;
    int end = 0;
    int segment = 0;
  };

  template <model::VectorPath>
  void multiply_out();
  template <model::VectorPath>
  void multiply_out_large();
  template <model::VectorPath>
  void carry_along_large_runs(double* values, int stride);
  template <model::VectorPath>
  void weigh_products(const Row& form, int row);
  template <model::VectorPath>
  void carry_along_runs(double* values, int stride);
  template <model::VectorPath>
  void add_local_effects();
  void list_columns();
  void assemble();
  void add_end(int row, int run, int state, double weight);
  void add_gradient(int row, const double* gradient, int segment, bool arriving, double sign);
  void add_arrival(int run);
  void reduce(const double* rhs);
  void expand(const double* rhs, double* solution);

  // One row of [Phi B], from its run's first value to the end of an interval.
  double* product(int interval, int row) {
    return &products_[(static_cast<std::size_t>(interval) * layout_.states + row) * stride_];
  }
  // The dense system's unknowns are the runs' first values, the starts and the free parameters.
  [[nodiscard]] int border(int k) const { return run_count_ * layout_.states + k; }
  // Lists them for the columns of [Phi B] of a run.
  [[nodiscard]] const int* columns_of(int run) const { return &columns_[run * width_]; }

  const Collocation* problem_ = nullptr;
  Layout layout_;
  int width_ = 0;   // Of [Phi B].
  int stride_ = 0;  // That, rounded up to whole packs.
  IntervalSolver intervals_;
  std::vector<Run> runs_;  // The first `run_count_` of them.
  int run_count_ = 0;
  std::vector<int> columns_;
  std::vector<int> first_runs_;  // Of each segment.
  model::Buffer products_;
  // [state * intervals + j]: what a change at the start of interval j + 1 has beyond Phi times that
  // at the start of interval j.
  model::Buffer offsets_;
  model::Buffer particular_;  // Likewise: the solution that is zero at the start of each run.
  model::Buffer locals_;
  model::Buffer work_;
  DenseSolver dense_;
  std::vector<double> reduced_;  // Its right-hand side, then its solution.
};

}  // namespace graze::orbit
