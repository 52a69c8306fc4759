#include "orbit/adaptation/encounters.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "orbit/adaptation/controls.hpp"

namespace graze::orbit {
namespace {

double range_of(const Mesh& mesh, const double* levels) {
  double range = 0;
  for (int j = 0; j < mesh.intervals(); ++j) range = std::max(range, std::abs(levels[j]));
  return range;
}

// Whether the scan has found the breakpoint that starts a segment, to the accuracy of the
// polynomials. Across the end of half a period the same breakpoint may belong to the mirror image
// of its surface.
bool is_breakpoint(const Mesh& mesh, std::span<const Encounter> at_starts, EventKind kind,
                   int surface, Place place) {
  if (place.s > kMesh.same_place && place.s < 1 - kMesh.same_place) return false;
  const int point = place.interval + (place.s > 0.5 ? 1 : 0);
  return std::any_of(at_starts.begin(), at_starts.end(), [&](const Encounter& start) {
    return start.kind == kind &&
           (point == mesh.intervals()
                ? start.segment == 0 && (mesh.span.half || start.surface == surface)
                : start.place.interval == point && start.surface == surface);
  });
}

// The rate of a surface's level at the start of a segment, just before it and just after.
std::array<double, 2> rates_around(Equations& equations, const Orbit& orbit, int k, int surface) {
  const Segment& segment = orbit.mesh.segments[k];
  const std::vector<double> x = state_at_start(orbit, k);
  Linearised& rate = equations.gauge(Gauge::rate, surface);
  const auto with = [&](Mode mode) {
    rate.tape.run(model::Node{x.data(), orbit.starts[k], mode.bits(), orbit.parameters.data()});
    return rate.tape.value(rate.value(0));
  };
  return {with(segment.event.across(segment.mode)), with(segment.mode)};
}

// The encounter with a surface that the start of a segment is, if any. Crossing one surface can
// turn the orbit away from another: the velocity is zero where the displacement is greatest.
EventKind event_at_start(Equations& equations, const Orbit& orbit, int k, int surface, double level,
                         double range) {
  const Segment& segment = orbit.mesh.segments[k];
  if (segment.event.surface == surface) return segment.event.kind;
  if (segment.event.kind != EventKind::crossing || !equations.formulation().exact)
    return EventKind::none;
  if (Mode(segment.event.together).is_on(surface))
    return std::abs(level) < kMesh.together * range ? EventKind::crossing : EventKind::none;
  const auto [before, after] = rates_around(equations, orbit, k, surface);
  return before * after < 0 || std::abs(after) < kMesh.stationary * range ? EventKind::extremum
                                                                          : EventKind::none;
}

// The second derivative of a surface's level at the start of a segment, in the given mode.
double curvature_at(Equations& equations, const Orbit& orbit, int k, int surface, Mode mode) {
  const std::vector<double> x = state_at_start(orbit, k);
  const model::Node node{x.data(), orbit.starts[k], mode.bits(), orbit.parameters.data()};
  Linearised& rate = equations.gauge(Gauge::rate, surface);
  rate.tape.run(node);
  equations.rates().run(node);
  double curvature = rate.tape.value(rate.by_phase(0));
  for (int c = 0; c < equations.model_states(); ++c)
    curvature += rate.tape.value(rate.by_state(0, c)) * equations.rates().value(c);
  return curvature;
}

// How much a level would change at the orbit's start, if each state changed by its own size.
double size_of_terms(Equations& equations, const Orbit& orbit, int surface) {
  const std::vector<double> x = state_at_start(orbit, 0);
  Linearised& level = equations.gauge(Gauge::level, surface);
  level.tape.run(model::Node{x.data(), orbit.starts[0], 0, orbit.parameters.data()});
  double sum = 0;
  for (int c = 0; c < equations.model_states(); ++c)
    sum += std::abs(x[c] * level.tape.value(level.by_state(0, c)));
  return std::isfinite(sum) ? sum : 0;
}

// An orbit that touches a surface may pass it by rounding error.
bool stays_on_its_side(const Orbit& orbit, const Encounter& extremum) {
  return side_of(orbit, extremum) * extremum.level > -kMesh.touching * extremum.range;
}

// An extremum that starts a segment is a mesh value, and far more accurate than the polynomials on
// either side of it. Where it stays clear of its surface, so does the orbit nearby.
void drop_false_crossings(const Orbit& orbit, std::vector<Encounter>& encounters) {
  std::vector<Encounter> clear;
  std::copy_if(encounters.begin(), encounters.end(), std::back_inserter(clear),
               [&](const Encounter& e) {
                 return e.kind == EventKind::extremum && e.segment != Encounter::kNoSegment &&
                        stays_on_its_side(orbit, e);
               });
  std::erase_if(encounters, [&](const Encounter& e) {
    if (e.kind != EventKind::crossing || e.segment != Encounter::kNoSegment) return false;
    return std::any_of(clear.begin(), clear.end(), [&](const Encounter& extremum) {
      return std::abs(std::remainder(extremum.phase - e.phase, orbit.mesh.span.length())) <
                 kMesh.beside_extremum &&
             (extremum.surface == e.surface || extremum.segment == 0);
    });
  });
}

}  // namespace

double Encounter::width() const {
  return 1 / std::sqrt(slope * slope + std::abs(curvature) + std::numeric_limits<double>::min());
}

std::vector<Encounter> find_encounters(Equations& equations, const Orbit& orbit,
                                       bool only_crosses) {
  std::vector<Encounter> found;
  if (equations.surfaces() == 0 || (!only_crosses && equations.formulation().exact)) return found;
  found.reserve(std::size_t{8} * equations.surfaces());
  const Mesh& mesh = orbit.mesh;
  const int size = field_size(mesh);
  const model::Buffer phases = node_phases(orbit);
  const double span_end = phases[0] + mesh.span.length();
  model::Tape& levels = equations.levels();
  levels.run({size, orbit.values.data(), size, phases.data(), nullptr, orbit.parameters.data()});

  const auto encounter = [&](EventKind kind, int surface, Place place, int segment) {
    const double* field = levels.column(surface).values;
    const int j = place.interval;
    const double h = (j + 1 < mesh.intervals() ? phases[j + 1] : span_end) - phases[j];
    const auto [level, slope, curvature] = polynomial_of(mesh, field, j).at(place.s);
    return Encounter{kind,
                     surface,
                     place,
                     phases[j] + place.s * h,
                     level,
                     slope / h,
                     curvature / (h * h),
                     range_of(mesh, field),
                     segment};
  };
  model::Array<int> surfaces;  // Along which the level changes.
  for (int surface = 0; surface < equations.surfaces(); ++surface) {
    if (levels.column(surface).step == 0 || equations.model().switches[surface].is_barrier())
      continue;
    const double* field = levels.column(surface).values;
    const auto [low, high] = std::minmax_element(field, field + mesh.intervals());
    const double terms = size_of_terms(equations, orbit, surface);
    if (*high - *low > kMesh.flat * terms) {
      surfaces.push_back(surface);
    } else {
      found.push_back({EventKind::extremum,
                       surface,
                       {},
                       phases[0],
                       *field,
                       0,
                       0,
                       std::max(terms, std::abs(*field)),
                       Encounter::kNoSegment,
                       true});
    }
  }
  for (const int surface : surfaces) {
    const double range = range_of(mesh, levels.column(surface).values);
    for (int k = 0; k < std::ssize(mesh.segments); ++k) {
      const EventKind kind =
          event_at_start(equations, orbit, k, surface,
                         levels.column(surface).values[mesh.segments[k].first], range);
      if (kind != EventKind::none)
        found.push_back(encounter(kind, surface, {mesh.segments[k].first, 0}, k));
    }
  }
  const std::size_t at_starts = found.size();
  for (const int surface : surfaces) {
    for (const EventKind kind : {EventKind::crossing, EventKind::extremum}) {
      for (const Place& place : find_zeros(mesh, levels.column(surface).values,
                                           kind == EventKind::extremum ? 1 : 0, !only_crosses)) {
        if (is_breakpoint(mesh, {found.data(), at_starts}, kind, surface, place)) continue;
        found.push_back(encounter(kind, surface, place, Encounter::kNoSegment));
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
  return segment.mode.is_on(encounter.surface) ? 1 : -1;
}

std::vector<double> levels_at(Equations& equations, const Orbit& orbit, double phase) {
  const std::vector<double> x = state_at(orbit, phase);
  equations.levels().run(node_at(x, phase, {}, orbit.parameters));
  std::vector<double> levels(equations.surfaces());
  for (int k = 0; k < equations.surfaces(); ++k) levels[k] = equations.levels().value(k);
  return levels;
}

bool obeys_switches(Equations& equations, const Orbit& orbit,
                    const std::vector<Encounter>& encounters) {
  // Surfaces that were crossed together may have parted.
  for (int k = 0; k < std::ssize(orbit.mesh.segments); ++k) {
    const int others = std::popcount(orbit.mesh.segments[k].event.together);
    if (others > 0 && std::ranges::count_if(encounters, [&](const Encounter& e) {
                        return e.segment == k && e.kind == EventKind::crossing;
                      }) <= others)
      return false;
  }
  return std::all_of(encounters.begin(), encounters.end(), [&](const Encounter& e) {
    const double side = side_of(orbit, e);
    if (e.kind == EventKind::extremum) return stays_on_its_side(orbit, e);
    if (e.segment == Encounter::kNoSegment) return false;

    const auto [before, after] = rates_around(equations, orbit, e.segment, e.surface);
    return side * before > 0 && side * after > 0;
  });
}

bool slides_at_a_crossing(Equations& equations, const Orbit& orbit) {
  for (int k = 0; k < std::ssize(orbit.mesh.segments); ++k) {
    const SegmentEvent event = orbit.mesh.segments[k].event;
    if (event.kind != EventKind::crossing) continue;
    const auto [before, after] = rates_around(equations, orbit, k, event.surface);
    if (before * after < 0) return true;
    // An orbit that all but stops on the surface is held there by opposite accelerations.
    const Mode mode = orbit.mesh.segments[k].mode;
    const double ahead = curvature_at(equations, orbit, k, event.surface, mode);
    const double behind = curvature_at(equations, orbit, k, event.surface, event.across(mode));
    if (before * after < -kMesh.stopping * kMesh.stopping * ahead * behind) return true;
  }
  return false;
}

bool slides_at_touch(Equations& equations, const Orbit& orbit, const Encounter& touch) {
  const int k =
      touch.segment == Encounter::kNoSegment ? segment_at(orbit, touch.phase) : touch.segment;
  const std::vector<double> x = state_at_start(orbit, k);
  const model::Node beyond{x.data(), orbit.starts[k],
                           orbit.mesh.segments[k].mode.across(touch.surface).bits(),
                           orbit.parameters.data()};
  Linearised& rate = equations.gauge(Gauge::rate, touch.surface);
  rate.tape.run(model::Node{x.data(), orbit.starts[k], orbit.mesh.segments[k].mode.bits(),
                            orbit.parameters.data()});
  const double own_slope = rate.tape.value(rate.value(0));
  rate.tape.run(beyond);
  const double side = side_of(orbit, touch);
  if (const double slope = rate.tape.value(rate.value(0));
      std::abs(slope - own_slope) > kMesh.flat * touch.range)
    return side * slope > 0;

  const double curvature = curvature_at(equations, orbit, k, touch.surface,
                                        orbit.mesh.segments[k].mode.across(touch.surface));
  const double own = curvature_at(equations, orbit, k, touch.surface, orbit.mesh.segments[k].mode);
  if (std::abs(curvature - own) <= kMesh.flat * touch.range)
    return false;  // The field has no jump.
                   // A whole orbit is thrown back by the field that would end a short visit.
  return (touch.flat ? -side : side) * curvature < -kMesh.flat * touch.range;
}

}  // namespace graze::orbit
