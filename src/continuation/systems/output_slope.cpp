#include "continuation/systems/output_slope.hpp"

#include <cmath>

namespace graze::continuation {

orbit::Orbit moved_along(orbit::Orbit orbit, const std::vector<int>& free,
                         const orbit::Vector& direction, double distance) {
  orbit::Vector unknowns = orbit::flatten(orbit, free);
  for (std::size_t k = 0; k < unknowns.size(); ++k) unknowns[k] += distance * direction[k];
  orbit::unflatten(unknowns.data(), free, orbit);
  return orbit;
}

OutputSlope output_slope(Engine& engine, const orbit::Orbit& orbit, const std::vector<int>& free,
                         const orbit::Vector& direction, double distance) {
  const int k = engine.settings.peaks.value();
  orbit::Meter& meter = engine.meter(orbit.parameters);
  const orbit::Meter::Level here = meter.read(orbit, k, engine.mesh_tolerance());
  const auto slope_over = [&](double step) {
    const double there =
        meter.read(moved_along(orbit, free, direction, step), k, engine.mesh_tolerance()).value;
    return meter.rise(k, here.value, there) / step;
  };
  const double ahead = slope_over(distance);
  const double behind = slope_over(-distance);
  return {(ahead + behind) / 2, ahead - behind, here.size};
}

OutputSlope output_slope(Engine& engine, const orbit::Orbit& orbit, const std::vector<int>& free,
                         const orbit::Vector& direction) {
  OutputSlope found;
  for (const double distance : kPeak.differences) {
    found = output_slope(engine, orbit, free, direction, distance);
    if (!(std::abs(found.jump) > kPeak.corner * found.size)) break;
  }
  return found;
}

}  // namespace graze::continuation
