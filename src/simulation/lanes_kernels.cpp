#include <algorithm>

#include "expression/pack.hpp"
#include "simulation/controls.hpp"
#include "simulation/lanes.hpp"

namespace graze::simulation {
namespace {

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

GRAZE_KERNEL void Lanes::copy_outputs<kPath>(const model::Tape& tape, int first, int count,
                                             double* to) const {
  const int lanes = padded();
  for (int row = 0; row < count; ++row) {
    const model::Column column = tape.column(first + row);
    double* out = to + row * kMost;
    for (int k = 0; k < lanes; k += kWidth) store(out + k, load(column.from(k)));
  }
}

GRAZE_KERNEL void Lanes::go_to_stage<kPath>(int stage) {
  const int lanes = padded();
  const double* h = step[0];
  for (int k = 0; k < lanes; k += kWidth)
    store(stage_phase_[0] + k, fused(Pack(kNodes[stage]), load(h + k), load(phase[0] + k)));
  for (int c = 0; c < states; ++c) {
    std::array<const double*, kStages> rates{};
    for (int j = 0; j < stage; ++j) rates[j] = rates_[j][c];
    const double* from = start[c];
    double* to = input_[c];
    for (int k = 0; k < lanes; k += kWidth) {
      Pack slope(0.0);
      for (int j = 0; j < stage; ++j)
        slope = fused(Pack(kTableau[stage][j]), load(rates[j] + k), slope);
      store(to + k, fused(load(h + k), slope, load(from + k)));
    }
  }
}

// A variation's error is relative to its whole length, so that one which dies away stays accurate.
GRAZE_KERNEL void Lanes::estimate_errors<kPath>(double tolerance) {
  const int count = padded();
  const double* h = step[0];
  std::array<double, kMost> sum{};
  std::array<double, kMost> size{};
  const auto add = [&](int row, double allowed) {
    for (int k = 0; k < count; k += kWidth) {
      Pack slope(0.0);
      for (int j = 0; j < kStages && !implicit; ++j)
        slope += kErrorWeights[j] * load(rates_[j][row] + k);
      const Pack own = implicit ? load(errors_[row] + k) : load(h + k) * slope;
      const Pack ratio = own / (allowed * load(&size[k]) + kTiny);
      store(&sum[k], load(&sum[k]) + ratio * ratio);
    }
  };
  for (const int c : unrelated_) {
    for (int k = 0; k < count; ++k) size[k] = std::max(scales[c][k], std::abs(input_[c][k]));
    add(c, tolerance);
  }
  for (const std::vector<int>& group : flow_.model().kindred) {
    size.fill(0);
    for (const int c : group) {
      for (int k = 0; k < count; ++k)
        size[k] = std::max(size[k], std::max(scales[c][k], std::abs(input_[c][k])));
    }
    for (std::size_t member = 1; member < group.size(); ++member) add(group[member], tolerance);
  }
  for (const auto [surface, by_itself] : moving_levels_) {
    const int row = states + surface;
    for (int k = 0; k < count; ++k) {
      size[k] = std::abs(first_levels[surface][k]) + std::abs(last_levels[surface][k]) +
                h[k] * (std::abs(first_rates()[row][k]) + std::abs(last_rates()[row][k]));
      if (!by_itself && input_[states + 1 + surfaces + surface][k] == 0) size[k] = 1 / kTiny;
    }
    add(row, kIntegrator.level_error);
  }
  size.fill(0);
  for (int c = model_states; c < states; ++c) {
    const double weight = 1 / space_.sizes[c - model_states];
    for (int k = 0; k < count; ++k) size[k] = std::max(size[k], weight * std::abs(input_[c][k]));
  }
  for (int c = model_states; c < states && !rough; ++c)
    add(c, tolerance * space_.sizes[c - model_states]);
  std::copy_n(sum.begin(), count, error[0]);
}

}  // namespace graze::simulation
