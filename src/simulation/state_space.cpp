#include "simulation/state_space.hpp"

#include "model/angles.hpp"
#include "orbit/equations/natural_sizes.hpp"
#include "simulation/controls.hpp"

namespace graze::simulation {

void Extent::include(const Extent& other) {
  if (lowest.empty()) *this = other;
  for (std::size_t c = 0; c < lowest.size(); ++c) {
    lowest[c] = std::min(lowest[c], other.lowest[c]);
    highest[c] = std::max(highest[c], other.highest[c]);
  }
}

Extent Extent::mirrored() const {
  Extent image{highest, lowest};
  for (double& value : image.lowest) value = -value;
  for (double& value : image.highest) value = -value;
  return image;
}

StateSpace StateSpace::of(const model::Model& model, orbit::Equations& plain,
                          const std::vector<double>& parameters, const State& start) {
  const std::size_t n = model.states.size();
  StateSpace space{
      start.empty() ? State(n) : start, {}, std::vector<double>(n), std::vector<bool>(n)};
  const orbit::NaturalSizes natural(plain, parameters, space.rest);
  space.sizes = natural.nonlinear();
  for (std::size_t c = 0; c < n; ++c)
    space.sizes[c] = std::max(space.sizes[c], std::abs(space.rest[c]));
  natural.complete(space.sizes);
  natural.complete(space.responses);
  // A high mode that was displaced as far as the first would have an absurd energy.
  for (const std::vector<int>& group : model.kindred) {
    const double multiple = space.sizes[group[0]] / space.responses[group[0]];
    for (const int c : std::span(group).subspan(1))
      space.sizes[c] = std::min(space.sizes[c], multiple * space.responses[c]);
  }
  space.own_sizes = space.sizes;
  space.system = &model;
  model.share_sizes(space.sizes);
  for (const int c : model.angles) space.is_angle[c] = true;
  return space;
}

bool StateSpace::is_large_structure() const {
  return states() > kThrift.most_small_states && !system->kindred.empty();
}

void StateSpace::find_angles(const model::Model& model, const std::vector<double>& parameters) {
  for (int c = 0; c < states(); ++c) is_angle[c] = model::is_angle(model, c, parameters, rest);
}

double StateSpace::distance(const double* a, const double* b,
                            std::span<const double> scales) const {
  double largest = 0;
  for (int c = 0; c < states(); ++c)
    largest = std::max(largest, std::abs(difference(c, a[c], b[c])) / scales[c]);
  return largest;
}

std::vector<double> StateSpace::scales(const Extent& extent) const {
  std::vector<double> result(states());
  for (int c = 0; c < states(); ++c) {
    const double swing = (extent.highest[c] - extent.lowest[c]) / 2;
    result[c] = std::max(is_angle[c] ? std::min(swing, kTurn / 2) : swing,
                         kSettling.least_swing * sizes[c]);
  }
  system->share_sizes(result);
  return result;
}

double StateSpace::distance(const Extent& a, const Extent& b) const {
  const std::vector<double> own = scales(a);
  return std::max(distance(a.lowest.data(), b.lowest.data(), own),
                  distance(a.highest.data(), b.highest.data(), own));
}

void StateSpace::wrap(State& state, std::vector<int>& turns) const {
  constexpr double kMostTurns = 1e5;  // In one go, so that their sum stays an integer.
  turns.resize(states());
  for (int c = 0; c < states(); ++c) {
    if (!is_angle[c]) continue;
    const double whole = std::round((state[c] - rest[c]) / kTurn);
    state[c] -= whole * kTurn;
    turns[c] += static_cast<int>(std::clamp(whole, -kMostTurns, kMostTurns));
  }
}

Extent StateSpace::wrapped(Extent extent) const {
  for (int c = 0; c < states(); ++c) {
    if (!is_angle[c]) continue;
    const double swing = std::min(extent.highest[c] - extent.lowest[c], kTurn) / 2;
    const double middle =
        rest[c] + (swing < kTurn / 2 ? difference(c, extent.lowest[c] + swing, rest[c]) : 0);
    extent.lowest[c] = middle - swing;
    extent.highest[c] = middle + swing;
  }
  return extent;
}

State scattered(std::mt19937& random, State centre, const std::vector<double>& sizes,
                double reach) {
  // The generator's numbers are the same everywhere, unlike the standard distributions'.
  for (std::size_t c = 0; c < centre.size(); ++c)
    centre[c] += reach * sizes[c] * (std::ldexp(random(), -31) - 1);
  return centre;
}

}  // namespace graze::simulation
