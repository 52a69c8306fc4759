// Steps of Steinebach's Rosenbrock method Rodas5P, for many motions abreast. It has the order 5, is
// L-stable and stiffly accurate, and keeps its order where a stiff state follows a moving target.
// With J = F_x at the start, each of its stages solves
//
//   (I / (gamma h) - J) k_i = F(x + sum a_ij k_j, t + c_i h) + sum C_ij k_j / h + d_i h F_t.
//
// A variation's block of the Jacobian is J again, below which stands (F_x y)_x. So it shares the
// factors, and its step is the exact derivative of the states' step.
#pragma once

#include <array>

#include "simulation/stiff/jacobian.hpp"

namespace graze::simulation {

class Rosenbrock {
 public:
  static constexpr int kStages = 8;

  /// The `rates` are of so many `states`, and then perhaps of one variation. They read `inputs`
  /// rows of a batch's states, of which any further ones are constant.
  Rosenbrock(std::span<const model::Expr> rates, int states, int inputs);

  /// That of the states, at the start of the last step, or as the caller has evaluated it since.
  Jacobian& jacobian() { return jacobian_; }
  [[nodiscard]] const SparseLu& factors() const { return factors_; }

  void step(const model::Batch& start, const double* lengths);

  // Of that step, while the arrays of its start last. Results are laid out like its states.

  /// Its polynomial at this share of it, which is of order 4 but for the end. In stiff states F
  /// magnifies an error by the stiffness, and these slopes do not. Either may be null.
  void interpolate(double share, double* values, double* slopes) const;
  /// The slopes at the start, and the size of each state's error. That is the greater of two: the
  /// difference from the method of order 4, and the defect of the polynomial at the start,
  ///
  ///   (I / (gamma h) - J)^-1 (F - slope).
  ///
  /// Both methods wipe out any fast motion, whether it would have died away or not. The defect
  /// tends to the size of that motion.
  void assess(double* slopes, double* errors);

 private:
  using Weights = std::array<double, kStages>;

  void solve(double* x) const;
  double* stage(int index) { return stages_.data() + index * rows_ * start_.size; }
  template <model::VectorPath>
  void go_to_stage(int index);
  template <model::VectorPath>
  void add_rates(int index);
  /// out = the sum of the stages with these weights: added to the start, or else over the length.
  template <model::VectorPath>
  void combine(const Weights& weights, bool is_slope, double* out) const;
  template <model::VectorPath>
  void take_defects(const double* slopes);
  template <model::VectorPath>
  void give_errors(double* slopes, double* errors);

  int states_;
  int rows_;  // With the variation.
  int inputs_;
  model::Tape rates_;
  Jacobian jacobian_;
  Jacobian coupling_;  // Of the variation's rates, by the states.
  SparseLu factors_;

  model::Batch start_;
  model::Buffer lengths_;
  model::Buffer reciprocals_;
  model::Buffer shifts_;
  model::Buffer phases_;
  // [row * lanes + lane]
  model::Buffer trial_;
  model::Buffer first_rates_;
  model::Buffer stages_;
};

}  // namespace graze::simulation
