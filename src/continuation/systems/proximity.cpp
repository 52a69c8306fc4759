#include "continuation/systems/proximity.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/adaptation/controls.hpp"

namespace graze::continuation {
namespace {

using Kind = Proximity::Kind;
using orbit::Encounter;
using orbit::EventKind;

// At an extremum the level is stationary in the phase, so it may be read at a point that moves with
// the mesh.
double level_rate(const CurveSolver& solver, const Solution& point, const Encounter& extremum) {
  const orbit::Orbit& orbit = point.orbit;
  const int n = solver.equations().model_states();
  const auto x = orbit::values_at(orbit.mesh, orbit.values.data(), n, extremum.place);
  orbit::Linearised& level = solver.equations().gauge(orbit::Gauge::level, extremum.surface);
  level.tape.run(node_at(x, extremum.phase, orbit::Mode(), orbit.parameters));
  return rate_along_curve(level, solver.equations(), orbit, point.tangent.data(),
                          segment_at(orbit, extremum.phase), extremum.place);
}

// On a grazing locus, whether this is the touch itself, or that of an equal part at the same
// instant.
bool is_touch(const orbit::Orbit& orbit, const Encounter& e, orbit::Touch touch) {
  if (e.flat || e.segment == touch.segment) return e.surface == touch.surface;
  return std::abs(e.level) < orbit::kMesh.together * e.range &&
         std::abs(std::remainder(e.phase - orbit.starts[touch.segment], orbit.mesh.span.length())) <
             orbit::kMesh.extremum_room;
}

double indistinct(const CurveSolver& solver) {
  return std::max(kIdentity.repeats, kIdentity.repeats_in_tolerances * solver.mesh_tolerance());
}

// How much a proximity may change in one step.
double allowance(const Proximity& proximity, bool closing, double step_scale) {
  const double size = std::max(proximity.size, 0.0);
  switch (proximity.kind) {
    case Kind::layer:
      return std::min(step_scale, 1.0) *
             std::max(kProximity.layer_level,
                      (closing ? kProximity.layer_closing : kProximity.layer_opening) * size);
    case Kind::approach:
      return closing ? kProximity.gap_closing * size + kProximity.least_gap_closing
                     : std::max(kProximity.gap_opening * size, kProximity.least_gap_opening);
    case Kind::margin:
      return closing ? kProximity.gap_closing * size + kProximity.least_gap_closing
                     : std::max(kProximity.gap_opening * size, kProximity.least_margin_opening);
    case Kind::arrival:
      return (closing ? kProximity.gap_closing : kProximity.gap_opening) * size +
             kProximity.least_arrival_change;
    case Kind::depth:
      return (closing ? kProximity.gap_closing : kProximity.gap_opening) * size;
    default:
      return (closing ? kProximity.closing : kProximity.opening) * size;
  }
}

}  // namespace

std::optional<orbit::Span> parent_span(const model::Model& model, const orbit::Span& span) {
  if (span.periods % 2 == 0) return span.shortened_to(span.periods / 2);
  if (model.odd_symmetry && !span.half && span.turns.empty())
    return orbit::Span{span.periods, true};
  return std::nullopt;
}

Proximity asymmetry(const CurveSolver& solver, const Solution& point) {
  const orbit::Mesh& mesh = point.orbit.mesh;
  const int samples = 8 * mesh.span.periods;
  const int n = solver.equations().model_states();
  const double sign = mesh.span.periods % 2 == 0 ? 1 : -1;
  const double half = mesh.span.length() / 2;
  const model::Buffer points = orbit::mesh_phases(point.orbit);
  const auto odd_part = [&](const double* fields, double phase, double share_of_turns) {
    auto part = orbit::values_at(mesh, fields, n, orbit::place_of(points, phase));
    const auto later = orbit::values_at(mesh, fields, n, orbit::place_of(points, phase + half));
    for (int c = 0; c < n; ++c)
      part[c] = (part[c] - sign * later[c] + share_of_turns * mesh.span.advance(c)) /
                (2 * point.metric.scales[c]);
    return part;
  };
  double square = 0;
  double product = 0;
  for (int k = 0; k < samples; ++k) {
    const double phase = points[0] + half * (k + 0.5) / samples;
    const auto part = odd_part(point.orbit.values.data(), phase, 0.5);
    const auto change =
        point.motion.empty() ? std::vector<double>(n) : odd_part(point.motion.data(), phase, 0);
    for (int c = 0; c < n; ++c) {
      square += part[c] * part[c] / (samples * n);
      product += part[c] * change[c] / (samples * n);
    }
  }
  const double size = std::sqrt(square);
  return {Kind::asymmetry, 0, size, size > 0 ? product / size : 0};
}

std::optional<orbit::Span> shorter_span(const CurveSolver& solver, const Solution& point) {
  const orbit::Span& span = point.orbit.mesh.span;
  const std::vector<double> first = orbit::state_at(point.orbit, 0);
  for (int least = 1; least < span.periods; ++least) {
    std::optional<orbit::Span> shorter = span.shortened_to(least);
    if (!shorter) continue;
    const std::vector<double> later = orbit::state_at(point.orbit, shorter->length());
    bool same = true;
    for (int c = 0; c < std::ssize(first); ++c) {
      same = same && std::abs(later[c] - first[c] - shorter->advance(c)) <
                         indistinct(solver) * point.metric.scales[c];
    }
    if (same) return shorter;
  }
  return std::nullopt;
}

bool has_parents_symmetry(const CurveSolver& solver, const Solution& point) {
  return parent_span(solver.engine().model(), point.orbit.mesh.span) &&
         asymmetry(solver, point).size < indistinct(solver);
}

std::vector<Proximity> proximities(const CurveSolver& solver, const Solution& point) {
  const orbit::Orbit& orbit = point.orbit;
  const std::optional<orbit::Touch> touch = solver.touch(orbit);
  std::vector<Proximity> all;
  if (!point.encounters.empty()) all.reserve(point.encounters.size() + orbit.starts.size());
  for (int k = 0; k < std::ssize(point.encounters); ++k) {
    const Encounter& e = point.encounters[k];
    if (e.kind != EventKind::extremum || (touch && is_touch(orbit, e, *touch))) continue;
    const double rate = level_rate(solver, point, e);
    if (!solver.exact()) {
      all.push_back({Kind::layer, k, std::abs(e.level), e.level < 0 ? -rate : rate});
    } else if (e.range > 0) {
      const double side = side_of(orbit, e);
      all.push_back({e.flat || side * e.curvature > 0 ? Kind::approach : Kind::depth, k,
                     side * e.level / e.range, side * rate / e.range});
    }
  }

  for (int k = 0; point.margins && k < std::ssize(point.margins->list); ++k) {
    const orbit::Margin& margin = point.margins->list[k];
    const bool impact = margin.is_arrival() && margin.gauge == orbit::Gauge::rate;
    all.push_back({impact ? Kind::arrival : Kind::margin, k, margin.size, margin.rate});
  }
  const orbit::Layout& layout = point.metric.layout();
  for (int k = 0; k < layout.segments && layout.segments > 1; ++k) {
    all.push_back(
        {Kind::segment, k, segment_end(orbit, k) - orbit.starts[k],
         point.tangent[layout.start((k + 1) % layout.segments)] - point.tangent[layout.start(k)]});
  }
  if (parent_span(solver.engine().model(), orbit.mesh.span))
    all.push_back(asymmetry(solver, point));
  return all;
}

bool skips_a_layer(const Solution& from, const std::vector<Proximity>& near_from,
                   const Solution& to, const std::vector<Proximity>& near_to) {
  const auto crossings = [](const Solution& point) {
    return std::ranges::count(point.encounters, EventKind::crossing, &Encounter::kind);
  };
  // It is unchanged when a maximum and a minimum are born together.
  const auto outward_extrema = [](const Solution& point) {
    int sum = 0;
    for (const Encounter& e : point.encounters) {
      if (e.kind == EventKind::extremum) sum += e.level * e.curvature < 0 ? 1 : -1;
    }
    return sum;
  };
  const auto is_beside_layer = [](const std::vector<Proximity>& all) {
    return std::ranges::any_of(all, [](const Proximity& proximity) {
      return proximity.kind == Kind::layer && proximity.size < kProximity.layer_reach;
    });
  };
  return crossings(from) != crossings(to) && outward_extrema(from) != outward_extrema(to) &&
         !is_beside_layer(near_from) && !is_beside_layer(near_to);
}

double longest_step(const std::vector<Proximity>& all, double sense, double step_scale) {
  double longest = model::kInfinity;
  for (const Proximity& proximity : all) {
    if (proximity.rate == 0) continue;
    const bool closing = sense * proximity.rate < 0;
    longest =
        std::min(longest, allowance(proximity, closing, step_scale) / std::abs(proximity.rate));
  }
  return longest;
}

}  // namespace graze::continuation
