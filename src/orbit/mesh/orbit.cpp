#include "orbit/mesh/orbit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

double Span::length() const { return (half ? 1 : 2) * std::numbers::pi * periods; }

double Span::advance(int state) const {
  return state < std::ssize(turns) ? 2 * std::numbers::pi * turns[state] : 0;
}

bool Span::is_like(const Span& other) const {
  return periods == other.periods && half == other.half &&
         std::ranges::equal(turns, other.turns,
                            [](int a, int b) { return std::abs(a) == std::abs(b); });
}

std::optional<Span> Span::shortened_to(int least) const {
  if (periods % least != 0) return std::nullopt;
  const int laps = periods / least;
  Span shorter{least, false, turns};
  for (int& count : shorter.turns) {
    if (count % laps != 0) return std::nullopt;
    count /= laps;
  }
  return shorter;
}

Span Span::doubled() const {
  Span twice{half ? periods : 2 * periods, false, turns};
  for (int& count : twice.turns) count *= 2;
  return twice;
}

std::uint64_t Mesh::holds() const {
  std::uint64_t any = 0;
  for (const Segment& segment : segments) any |= segment.mode.holds();
  // Over half a period, the first event may end a hold of the other half.
  if (segments[0].event.kind == EventKind::release) any |= Mode::bit(segments[0].event.surface);
  return any;
}

std::uint64_t Mesh::lasting_holds() const {
  std::uint64_t all = segments[0].mode.holds();
  for (const Segment& segment : segments) all &= segment.mode.holds();
  return all;
}

Orbit on_nodes(Orbit orbit, bool damped) {
  if (orbit.mesh.damped == damped) return orbit;
  const GaussScheme& from = orbit.mesh.scheme();
  const model::Buffer before = orbit.values;
  orbit.mesh.damped = damped;
  const int count = orbit.mesh.intervals();
  for (int i = 1; i <= from.degree; ++i) {
    const NodeValues basis = from.basis(orbit.mesh.scheme().nodes[i]);
    for (int c = 0; c < orbit.states; ++c) {
      for (int j = 0, first = c * field_size(orbit.mesh); j < count; ++j, ++first) {
        double rise = 0;
        for (int k = 1; k <= from.degree; ++k)
          rise += basis[k] * (before[first + k * count] - before[first]);
        orbit.values[first + i * count] = before[first] + rise;
      }
    }
  }
  return orbit;
}

Samples sample(const Orbit& orbit) {
  if (orbit.mesh.damped) return sample(on_nodes(orbit, false));
  const int intervals = orbit.mesh.intervals();
  const model::Buffer phases = node_phases(orbit);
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
  for (int c = 0; c < orbit.states; ++c)
    samples.states.push_back(sign * field_of(orbit, c)[0] + orbit.mesh.span.advance(c));
  return samples;
}

std::vector<double> state_at(const Orbit& orbit, double phase) {
  const model::Buffer points = mesh_phases(orbit);
  const double laps = std::floor((phase - points[0]) / orbit.mesh.span.length());
  const Place place = place_of(points, phase - laps * orbit.mesh.span.length());
  std::vector<double> state = values_at(orbit.mesh, orbit.values.data(), orbit.states, place);
  if (orbit.mesh.span.half && std::fmod(laps, 2) != 0) {
    for (double& value : state) value = -value;
  }
  for (int c = 0; c < std::ssize(orbit.mesh.span.turns); ++c)
    state[c] += laps * orbit.mesh.span.advance(c);
  return state;
}

}  // namespace graze::orbit
