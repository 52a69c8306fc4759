#include "continuation/newton/defining_system.hpp"

#include <cmath>
#include <numbers>

#include "orbit/adaptation/encounters.hpp"

namespace graze::continuation {

using orbit::Orbit;
using orbit::Variation;

namespace {

Variation variation_of(CurveKind kind, orbit::Span span) {
  switch (kind) {
    case CurveKind::fold_locus:
      return Variation::plus_one;
    case CurveKind::period_doubling_locus:
      return Variation::minus_one;
    case CurveKind::branch_point_locus:
      return span.half ? Variation::minus_one : Variation::unfolded;
    case CurveKind::torus_locus:
      return Variation::rotation;
    case CurveKind::cusp_locus:
      return Variation::second;
    default:
      return Variation::none;
  }
}

}  // namespace

orbit::Formulation formulate(const model::Model& model, CurveKind kind, const Orbit& seed,
                             std::vector<Range>& ranges) {
  const Variation variation = variation_of(kind, seed.mesh.span);
  if (variation == Variation::unfolded)
    ranges.insert(ranges.begin(), {orbit::extra_parameter(model), -1, 1});
  if (variation == Variation::rotation) {
    // At 0 and pi the two multipliers meet on the real axis, and the locus ends.
    constexpr double kMargin = 1e-3;
    ranges.insert(ranges.begin(),
                  {orbit::extra_parameter(model), kMargin, std::numbers::pi - kMargin});
  }
  orbit::Formulation formulation{
      model.is_exact(seed.parameters), seed.mesh.span.half, variation, {}};
  for (const Range& range : ranges) formulation.free.push_back(range.parameter);
  if (formulation.exact)
    formulation.twins =
        orbit::find_twins(model, with_hidden_parameters(model, seed).parameters, formulation.free);
  return formulation;
}

std::optional<orbit::Touch> nearest_touch(orbit::Equations& equations, const Orbit& orbit) {
  std::optional<orbit::Touch> nearest;
  double least = model::kInfinity;
  for (int k = 0; k < std::ssize(orbit.starts); ++k) {
    const orbit::Segment& segment = orbit.mesh.segments[k];
    const std::vector<double> levels = levels_at(equations, orbit, orbit.starts[k]);
    for (int surface = 0; surface < std::ssize(levels); ++surface) {
      // A tied extremum of this surface, or a crossing of another, which may bring an extremum with
      // it.
      const orbit::EventKind needed =
          surface == segment.surface ? orbit::EventKind::extremum : orbit::EventKind::crossing;
      if (segment.tie != needed || std::abs(levels[surface]) >= least) continue;
      least = std::abs(levels[surface]);
      nearest = {k, surface};
    }
  }
  return nearest;
}

// A variation keeps its component along the guess, and so about its length. A complex one also
// keeps its phase, and neither a second variation nor an unfolded orbit gains any part of the
// first.
std::vector<orbit::Row> closing_rows(const orbit::Equations& equations, const Orbit& guess,
                                     const Metric& metric, const Closure& closure) {
  std::vector<orbit::Row> rows;
  const Variation variation = equations.formulation().variation;
  const auto block = [&](int k) { return orbit::field_of(guess, k * equations.model_states()); };
  if (variation != Variation::none) metric.add_to_row(block(1), 1, 1, rows.emplace_back());
  if (variation == Variation::rotation) {
    metric.add_to_row(block(2), 2, 1, rows.back());
    metric.add_to_row(block(2), 1, -1, rows.emplace_back());
  }
  if (variation == Variation::second) rows.emplace_back();
  if (rows.size() == 2) metric.add_to_row(block(1), 2, 1, rows.back());
  if (variation == Variation::unfolded) metric.add_to_row(block(1), 0, 1, rows.emplace_back());

  if (const auto* plane = std::get_if<Hyperplane>(&closure)) {
    rows.push_back(metric.row(plane->normal));
  } else if (!std::holds_alternative<Isolated>(closure)) {
    const int segments = metric.layout().segments;
    std::vector<double>& border = rows.emplace_back().border;
    border.resize(segments + equations.free_count());
    if (const auto* fixed = std::get_if<FixedParameter>(&closure)) {
      border[segments + fixed->k] = 1;
    } else {
      border[std::get<FixedDuration>(closure).from] = -1;
      border[std::get<FixedDuration>(closure).to] = 1;
    }
  }
  return rows;
}

Orbit plain(const model::Model& model, const Orbit& orbit) {
  const int n = static_cast<int>(model.states.size());
  return {orbit.mesh,
          n,
          {orbit::field_of(orbit, 0), orbit::field_of(orbit, n)},
          orbit.starts,
          {orbit.parameters.begin(), orbit.parameters.begin() + std::ssize(model.parameters)}};
}

Orbit with_hidden_parameters(const model::Model& model, Orbit orbit) {
  orbit.parameters.resize(model.parameters.size() + orbit::kHiddenParameters);
  orbit.parameters[orbit::forcing_parameter(model)] = 1;
  return orbit;
}

}  // namespace graze::continuation
