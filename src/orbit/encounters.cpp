#include "orbit/encounters.hpp"

#include <algorithm>
#include <cmath>

namespace graze::orbit {
namespace {

// Whether the scan has found the tie that starts a segment, to the accuracy of the polynomials.
// Across the end of half a period the same tie may belong to the mirror image of its surface.
bool is_tie(const Mesh& mesh, Tie kind, int surface, Place place) {
  constexpr double kNear = 0.01;
  if (place.s > kNear && place.s < 1 - kNear) return false;
  const int point = place.interval + (place.s > 0.5 ? 1 : 0);
  if (point == mesh.intervals()) return mesh.segments[0].tie == kind;
  return std::any_of(mesh.segments.begin(), mesh.segments.end(), [&](const Segment& segment) {
    return segment.first == point && segment.tie == kind && segment.surface == surface;
  });
}

// An orbit that touches a surface may pass it by rounding error.
bool stays_on_its_side(const Orbit& orbit, const Encounter& apex) {
  return side_of(orbit, apex) * apex.level > -1e-11 * apex.range;
}

// A tied apex is a mesh value, and far more accurate than the polynomials on either side of it.
// Where it stays clear of its surface, so does the orbit nearby.
void drop_false_crossings(const Orbit& orbit, std::vector<Encounter>& encounters) {
  constexpr double kNearby = 0.03;
  std::vector<Encounter> clear;
  std::copy_if(encounters.begin(), encounters.end(), std::back_inserter(clear),
               [&](const Encounter& e) {
                 return e.kind == Tie::apex && e.segment != Encounter::kUntied &&
                        stays_on_its_side(orbit, e);
               });
  std::erase_if(encounters, [&](const Encounter& e) {
    if (e.kind != Tie::crossing || e.segment != Encounter::kUntied) return false;
    return std::any_of(clear.begin(), clear.end(), [&](const Encounter& apex) {
      return std::abs(std::remainder(apex.phase - e.phase, orbit.mesh.span.length())) < kNearby &&
             (apex.surface == e.surface || apex.segment == 0);
    });
  });
}

}  // namespace

double Encounter::width() const {
  return 1 / std::sqrt(slope * slope + std::abs(curvature) + std::numeric_limits<double>::min());
}

std::vector<Encounter> find_encounters(Equations& equations, const Orbit& orbit) {
  std::vector<Encounter> found;
  if (equations.surfaces() == 0) return found;
  const Mesh& mesh = orbit.mesh;
  const int size = field_size(mesh);
  const std::vector<double> phases = node_phases(orbit);
  const double span_end = phases[0] + mesh.span.length();
  model::Tape& levels = equations.levels();
  levels.run({size, orbit.values.data(), size, phases.data(), nullptr, orbit.parameters.data()});

  for (int surface = 0; surface < equations.surfaces(); ++surface) {
    if (levels.column(surface).step == 0) continue;  // It depends on parameters alone.
    const double* field = levels.column(surface).values;
    double range = 0;
    for (int j = 0; j < mesh.intervals(); ++j) range = std::max(range, std::abs(field[j]));
    const auto add = [&](Tie kind, Place place, int segment) {
      const int j = place.interval;
      const double h = (j + 1 < mesh.intervals() ? phases[j + 1] : span_end) - phases[j];
      const auto [level, slope, curvature] = polynomial_of(mesh, field, j).at(place.s);
      found.push_back({kind, surface, place, phases[j] + place.s * h, level, slope / h,
                       curvature / (h * h), range, segment});
    };
    for (int k = 0; k < std::ssize(mesh.segments); ++k) {
      const Segment& segment = mesh.segments[k];
      if (segment.tie == Tie::none || segment.surface != surface) continue;
      add(segment.tie, {segment.first, 0}, k);
    }
    for (const Tie kind : {Tie::crossing, Tie::apex}) {
      for (const Place& place : find_zeros(mesh, field, kind == Tie::apex ? 1 : 0)) {
        if (!is_tie(mesh, kind, surface, place)) add(kind, place, Encounter::kUntied);
      }
    }
  }
  if (equations.formulation().exact) drop_false_crossings(orbit, found);
  std::stable_sort(found.begin(), found.end(),
                   [](const Encounter& a, const Encounter& b) { return a.phase < b.phase; });
  return found;
}

double side_of(const Orbit& orbit, const Encounter& encounter) {
  const Segment& segment = orbit.mesh.segments[segment_at(orbit, encounter.phase)];
  return ((segment.modes >> encounter.surface) & 1U) != 0 ? 1 : -1;
}

std::vector<double> levels_at(Equations& equations, const Orbit& orbit, double phase) {
  const std::vector<double> x = state_at(orbit, phase);
  equations.levels().run(model::Node{x.data(), phase, 0, orbit.parameters.data()});
  std::vector<double> levels(equations.surfaces());
  for (int k = 0; k < equations.surfaces(); ++k) levels[k] = equations.levels().value(k);
  return levels;
}

bool obeys_switches(Equations& equations, const Orbit& orbit,
                    const std::vector<Encounter>& encounters) {
  return std::all_of(encounters.begin(), encounters.end(), [&](const Encounter& e) {
    const double side = side_of(orbit, e);
    if (e.kind == Tie::apex) return stays_on_its_side(orbit, e);
    if (e.segment == Encounter::kUntied) return false;

    const std::vector<double> x = state_at_start(orbit, e.segment);
    Linearised& speed = equations.tie_condition(Tie::apex, e.surface);
    const auto passes = [&](std::uint64_t modes) {
      speed.tape.run(model::Node{x.data(), e.phase, modes, orbit.parameters.data()});
      return side * speed.tape.value(speed.value(0)) > 0;
    };
    const std::uint64_t after = orbit.mesh.segments[e.segment].modes;
    return passes(after) && passes(after ^ (std::uint64_t{1} << e.surface));
  });
}

}  // namespace graze::orbit
