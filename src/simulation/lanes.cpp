#include "simulation/lanes.hpp"

#include "expression/vector_math.hpp"
#include "simulation/controls.hpp"

namespace graze::simulation {
namespace {

using model::Pack;
using model::packs;
using Weights = std::array<double, Lanes::kStages>;

constexpr Weights kNodes = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
// The last stage is the solution of order 5.
constexpr std::array<Weights, Lanes::kStages> kTableau = {
    {{},
     {1.0 / 5},
     {3.0 / 40, 9.0 / 40},
     {44.0 / 45, -56.0 / 15, 32.0 / 9},
     {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
     {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
     {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}}};
// Its difference from that of order 4.
constexpr Weights kErrorWeights = {71.0 / 57600,      0,          -71.0 / 16695, 71.0 / 1920,
                                   -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

constexpr double kTiny = 1e-300;

}  // namespace

Lanes::Lanes(Flow& flow, bool with_variation, const std::vector<double>& parameters,
             const StateSpace& space)
    : model_states(space.states()),
      states(with_variation ? 2 * model_states : model_states),
      switches(static_cast<int>(flow.model().switches.size())),
      tape_(flow.tape(with_variation)),
      parameters_(parameters),
      space_(space) {
  for (int k = 0; k < switches; ++k) {
    if (flow.model().switches[k].surface.depends_on(model::VariableKind::phase))
      moving_levels_.push_back(k);
  }
}

GRAZE_SIMD void Lanes::copy_outputs(int first, int count, Rows& to) const {
  const int used_blocks = blocks();
  for (int row = 0; row < count; ++row) {
    const model::Column column = tape_.column(first + row);
    Pack* out = packs(to[row]);
    for (int b = 0; b < used_blocks; ++b) out[b] = column.pack(b);
  }
}

void Lanes::evaluate(int stage) {
  const model::Batch batch{blocks() * model::kLanes, input_[0], kWidth,
                           stage_phase_[0],          nullptr,   parameters_.data()};
  stage == 0 ? tape_.run(batch) : tape_.run_again(batch);
  copy_outputs(0, states + switches, rates_[stage]);
}

GRAZE_SIMD void Lanes::go_to_stage(int stage) {
  const int used_blocks = blocks();
  const Pack* h = packs(step[0]);
  for (int b = 0; b < used_blocks; ++b)
    packs(stage_phase_[0])[b] = packs(phase[0])[b] + kNodes[stage] * h[b];
  for (int c = 0; c < states; ++c) {
    std::array<const double*, kStages> rates{};
    for (int j = 0; j < stage; ++j) rates[j] = rates_[j][c];
    const Pack* from = packs(start[c]);
    Pack* to = packs(input_[c]);
    for (int b = 0; b < used_blocks; ++b) {
      Pack slope{};
      for (int j = 0; j < stage; ++j) slope += kTableau[stage][j] * packs(rates[j])[b];
      to[b] = from[b] + h[b] * slope;
    }
  }
}

void Lanes::evaluate_start() {
  go_to_stage(0);
  evaluate(0);
  copy_outputs(states + switches, switches, first_levels);
  if (states > model_states) copy_outputs(states + 2 * switches, switches, level_variations);
}

// A variation's error is relative to its whole length, so that one which dies away stays accurate.
GRAZE_SIMD void Lanes::estimate_errors(double tolerance) {
  const int count = blocks() * model::kLanes;
  const double* h = step[0];
  std::array<double, kWidth> sum{};
  std::array<double, kWidth> size{};
  const auto add = [&](int row, double allowed) {
    std::array<double, kWidth> slope{};
    for (int j = 0; j < kStages; ++j) {
      const double* rate = rates_[j][row];
      for (int k = 0; k < count; ++k) slope[k] += kErrorWeights[j] * rate[k];
    }
    for (int k = 0; k < count; ++k) {
      const double ratio = h[k] * slope[k] / (allowed * size[k] + kTiny);
      sum[k] += ratio * ratio;
    }
  };
  for (int c = 0; c < model_states; ++c) {
    for (int k = 0; k < count; ++k) size[k] = std::max(scales[c][k], std::abs(input_[c][k]));
    add(c, tolerance);
  }
  for (const int surface : moving_levels_) {
    const int row = states + surface;
    for (int k = 0; k < count; ++k) {
      size[k] = std::abs(first_levels[surface][k]) + std::abs(last_levels[surface][k]) +
                h[k] * (std::abs(first_rates()[row][k]) + std::abs(last_rates()[row][k]));
    }
    add(row, kIntegrator.level_error);
  }
  size.fill(0);
  for (int c = model_states; c < states; ++c) {
    const double weight = 1 / space_.sizes[c - model_states];
    for (int k = 0; k < count; ++k) size[k] = std::max(size[k], weight * std::abs(input_[c][k]));
  }
  for (int c = model_states; c < states; ++c) add(c, tolerance * space_.sizes[c - model_states]);
  std::copy_n(sum.begin(), count, error[0]);
}

void Lanes::try_step(double tolerance) {
  for (int stage = 1; stage < kStages; ++stage) {
    go_to_stage(stage);
    evaluate(stage);
  }
  copy_outputs(states + switches, switches, last_levels);
  estimate_errors(tolerance);

  const int count = blocks() * model::kLanes;
  model::apply_function(model::Op::log, error[0], factor[0], count);
  for (int k = 0; k < count; ++k) factor[0][k] *= -0.1;  // The error is of order 5, and squared.
  model::apply_function(model::Op::exp, factor[0], factor[0], count);
}

}  // namespace graze::simulation
