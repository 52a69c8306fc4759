#include "study/search/start_scatter.hpp"

#include "study/controls.hpp"

namespace graze::study {

StartScatter::StartScatter(const simulation::StateSpace& space, const Listed& listed,
                           simulation::LowModes low_modes)
    : space_(space), low_modes_(std::move(low_modes)), sizes_(space.own_sizes) {
  for (const CurveSummary* finding : listed) {
    for (const LocatedPoint& point : finding->located) {
      for (int c = 0; c < space.states() && point.inside; ++c)
        sizes_[c] = std::max(sizes_[c], point.fingerprint.features[3 * c]);
    }
  }
}

void StartScatter::allow_for(const simulation::Motion& motion) {
  if (!motion.is_stable_orbit) return;
  // As a root mean square, like the sizes of the listed orbits.
  for (int c = 0; c < space_.states(); ++c)
    sizes_[c] = std::max(sizes_[c], motion.extent.peak(c) / std::numbers::sqrt2);
}

simulation::State StartScatter::draw(double share) {
  double natural = 0;
  for (int c = 0; c < space_.states(); ++c)
    natural = std::max(natural, space_.own_sizes[c] / sizes_[c]);
  const double furthest = std::max(kAttractors.furthest, kAttractors.furthest_natural * natural);
  const double reach = kAttractors.nearest * std::pow(furthest / kAttractors.nearest, share);
  simulation::State state = low_modes_.calmed(
      simulation::scattered(random_, space_.rest, sizes_, reach), space_.rest, sizes_);
  for (std::size_t c = 0; c < low_modes_.offset().size(); ++c) state[c] += low_modes_.offset()[c];
  return state;
}

simulation::State StartScatter::disturb(const simulation::State& state, double share) {
  double distance = kAttractors.nearest;
  for (int c = 0; c < space_.states(); ++c)
    distance =
        std::max(distance, std::abs(space_.difference(c, state[c], space_.rest[c])) / sizes_[c]);
  return low_modes_.calmed(simulation::scattered(random_, state, sizes_, share * distance), state,
                           sizes_);
}

}  // namespace graze::study
