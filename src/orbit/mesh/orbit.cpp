#include "orbit/mesh/orbit.hpp"

#include <cmath>
#include <numbers>

#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

double Span::length() const { return (half ? 1 : 2) * std::numbers::pi * periods; }

Samples sample(const Orbit& orbit) {
  const int intervals = orbit.mesh.intervals();
  const std::vector<double> phases = node_phases(orbit);
  Samples samples;
  samples.phases.reserve(sample_count(orbit));
  samples.states.reserve(static_cast<std::size_t>(sample_count(orbit)) * orbit.states);
  for (int j = 0; j < intervals; ++j) {
    for (int node = j; node < std::ssize(phases); node += intervals) {
      samples.phases.push_back(phases[node]);
      for (int c = 0; c < orbit.states; ++c) samples.states.push_back(field_of(orbit, c)[node]);
    }
  }
  samples.phases.push_back(phases[0] + orbit.mesh.span.length());
  const double sign = orbit.mesh.span.half ? -1 : 1;
  for (int c = 0; c < orbit.states; ++c) samples.states.push_back(sign * field_of(orbit, c)[0]);
  return samples;
}

std::vector<double> state_at(const Orbit& orbit, double phase) {
  const std::vector<double> points = mesh_phases(orbit);
  const double laps = std::floor((phase - points[0]) / orbit.mesh.span.length());
  const Place place = place_of(points, phase - laps * orbit.mesh.span.length());
  std::vector<double> state = values_at(orbit.mesh, orbit.values.data(), orbit.states, place);
  if (orbit.mesh.span.half && std::fmod(laps, 2) != 0) {
    for (double& value : state) value = -value;
  }
  return state;
}

}  // namespace graze::orbit
