#include "simulation/stiff/rosenbrock.hpp"

#include <algorithm>
#include <cmath>

#include "simulation/stiff/rodas5p.hpp"

namespace graze::simulation {

Rosenbrock::Rosenbrock(std::span<const model::Expr> rates, int states, int inputs)
    : states_(states),
      rows_(static_cast<int>(rates.size())),
      inputs_(inputs),
      rates_(rates),
      jacobian_(rates.first(states), states),
      coupling_(rates.subspan(states), states),
      factors_(states, jacobian_.pattern()) {}

void Rosenbrock::step(const model::Batch& start, const double* lengths) {
  constexpr double kNoLength = 1e-60;  // Stands for zero, by which the stages would be divided.
  start_ = start;
  const std::size_t lanes = start.size;
  for (model::Buffer* row : {&lengths_, &reciprocals_, &shifts_, &phases_})
    model::grow(*row, lanes);
  model::grow(trial_, inputs_ * lanes);
  model::grow(first_rates_, rows_ * lanes);
  model::grow(stages_, lanes * rows_ * kStages);
  for (std::size_t k = 0; k < lanes; ++k) {
    lengths_[k] = lengths[k] == 0 ? kNoLength : lengths[k];
    reciprocals_[k] = 1 / lengths_[k];
    shifts_[k] = reciprocals_[k] * (1 / rodas5p::kGamma);
  }
  for (int row = rows_; row < inputs_; ++row)
    std::copy_n(start.states + row * start.state_stride, lanes, &trial_[row * lanes]);

  jacobian_.evaluate(start);
  if (rows_ > states_) coupling_.evaluate(start);
  factors_.factor(start.size, shifts_.data(), jacobian_.entries());
  model::Batch trial = start;
  trial.states = trial_.data();
  trial.state_stride = start.size;
  trial.phases = phases_.data();
  for (int index = 0; index < kStages; ++index) {
    GRAZE_ON_PATH(go_to_stage, index);
    index == 0 ? rates_.run(trial) : rates_.run_again(trial);
    GRAZE_ON_PATH(add_rates, index);
    solve(stage(index));
  }
}

void Rosenbrock::solve(double* x) const {
  factors_.solve(x);
  if (rows_ == states_) return;
  double* variation = x + states_ * start_.size;
  coupling_.add_product(x, variation);
  factors_.solve(variation);
}

void Rosenbrock::interpolate(double share, double* values, double* slopes) const {
  const double s = share;
  Weights of_value{};
  Weights of_slope{};
  for (int j = 0; j < kStages; ++j) {
    const double linear = rodas5p::kBulge[1][j];
    const double square = rodas5p::kBulge[2][j];
    const double bulge = rodas5p::kBulge[0][j] + s * (linear + s * square);
    of_value[j] = s * (rodas5p::kSolution[j] + (1 - s) * bulge);
    of_slope[j] =
        rodas5p::kSolution[j] + (1 - 2 * s) * bulge + s * (1 - s) * (linear + 2 * s * square);
  }
  if (values != nullptr) GRAZE_ON_PATH(combine, of_value, false, values);
  if (slopes != nullptr) GRAZE_ON_PATH(combine, of_slope, true, slopes);
}

void Rosenbrock::assess(double* slopes, double* errors) {
  interpolate(0, nullptr, slopes);
  GRAZE_ON_PATH(take_defects, slopes);
  solve(trial_.data());
  GRAZE_ON_PATH(give_errors, slopes, errors);
}

}  // namespace graze::simulation
