#include "continuation/newton/scales.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/controls.hpp"
#include "orbit/equations/natural_sizes.hpp"

namespace graze::continuation {

using orbit::Orbit;

namespace {

// The width of the window, or the parameter's own size where a wide window holds small values.
// Outside the window it grows with the distance.
double parameter_scale(const Range& range, double value) {
  const double width = range.high - range.low;
  const double outside = value - std::clamp(value, range.low, range.high);
  const double extent = width * width + outside * outside;
  const double least =
      range.low > 0 ? range.low / kScale.below_low_end : width / kScale.parts_of_width;
  const double size = value * value + least * least;
  return std::sqrt(extent * size / (extent + size));
}

}  // namespace

Scales::Scales(Engine& engine, const std::vector<Range>& ranges, const Orbit& seed)
    : model_(&engine.model()) {
  const model::Model& model = engine.model();
  const int n = static_cast<int>(model.states.size());
  const Metric metric(seed, n, 0);
  std::vector<double> sizes(n);
  for (int c = 0; c < n; ++c)
    sizes[c] = std::sqrt(metric.mean(field_of(seed, c), field_of(seed, c)));

  const orbit::NaturalSizes natural(engine.plain_equations(seed.parameters), seed.parameters,
                                    state_at_start(seed, 0));
  stiff_ = natural.is_stiff();
  model.share_sizes(sizes);
  // What a surface holds still has only rounding errors, or the trifle of its first slip.
  if (seed.mesh.holds() != 0) {
    std::vector<double> responses(n);
    natural.complete(responses);
    for (int c = 0; c < n; ++c) sizes[c] = std::max(sizes[c], kScale.held * responses[c]);
  }
  for (int c = 0; c < n; ++c)
    zero_at_seed_.push_back(sizes[c] <= kScale.zero * natural.driven(c, sizes));
  for (int c = 0; c < n; ++c) sizes[c] = zero_at_seed_[c] ? 0 : sizes[c];
  natural.complete(sizes);
  for (const Range& range : ranges) {
    if (range.parameter >= std::ssize(model.parameters)) {
      may_be_outgrown_ = true;  // As when the forcing is turned up from nothing.
      continue;
    }
    const std::vector<double> reached = natural.driven_by(
        range.parameter, parameter_scale(range, seed.parameters[range.parameter]));
    for (int c = 0; c < n; ++c) {
      if (sizes[c] >= kScale.outgrown * reached[c]) continue;
      sizes[c] = reached[c];
      may_be_outgrown_ = true;
    }
  }
  for (const double size : sizes) floors_.push_back(kScale.floor * size);
}

bool Scales::is_negligible(const Solution& point, int state) const {
  if (point.metric.scales[state] > floors_[state] * (1 + kScale.negligible * kScale.negligible))
    return false;
  const double* field = field_of(point.orbit, state);
  return std::sqrt(point.metric.mean(field, field)) < kScale.negligible * floors_[state];
}

bool Scales::changes_along_curve(const Solution& point, int state) {
  const double* rate = &point.motion[point.metric.layout().mesh_value(state, 0)];
  return std::sqrt(point.metric.mean(rate, rate)) > kScale.passing * point.metric.scales[state];
}

bool Scales::learn(const Solution& start) {
  const double width = start.metric.scales.back();
  // At a fold, too, the states change at once, and a very unstable one may not show its multiplier.
  const bool regular = may_be_outgrown_ && std::ranges::all_of(start.multipliers, [](auto z) {
                         return std::abs(z - 1.0) > kEvent.on_unit_circle;
                       });
  bool changed = false;
  for (int c = 0; c < std::ssize(floors_); ++c) {
    const double* rate = &start.motion[start.metric.layout().mesh_value(c, 0)];
    const double reached = kScale.floor * width * std::sqrt(start.metric.mean(rate, rate)) /
                           std::abs(start.tangent.back());
    const bool outgrown =
        regular && std::isfinite(reached) && kScale.outgrown * reached > floors_[c];
    if (!outgrown && !(zero_at_seed_[c] && reached > kScale.zero * floors_[c] &&
                       kScale.zero * reached < floors_[c]))
      continue;
    floors_[c] = reached;
    changed = true;
  }
  return changed;
}

double Scales::growth(const Solution& point) const {
  double least = model::kInfinity;
  for (std::size_t c = 0; c < floors_.size(); ++c) {
    least = std::min(least, kScale.floor * point.metric.scales[c] / floors_[c]);
  }
  return least;
}

Metric Scales::metric_at(orbit::Equations& equations, const std::vector<Range>& ranges,
                         const Orbit& orbit) const {
  const int n = equations.model_states();
  Metric metric(orbit, n, equations.free_count());
  for (int c = 0; c < n; ++c) {
    const double* field = orbit::field_of(orbit, c);
    metric.scales[c] = std::sqrt(metric.mean(field, field) + floors_[c] * floors_[c]);
  }
  model_->share_sizes({metric.scales.data(), std::size_t(n)});
  for (const std::vector<int>& group : model_->kindred)
    metric.counted_states -= std::max(static_cast<int>(group.size()) - 1, 0);
  for (int first = n; first < orbit.states; first += n) {
    const double* variation = orbit::field_of(orbit, first);
    const double size = std::sqrt(std::max(1.0, metric.state_dot(variation, variation)));
    for (int c = 0; c < n; ++c) metric.scales[first + c] = size * metric.scales[c];
  }
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    metric.scales[orbit.states + k] =
        parameter_scale(ranges[k], orbit.parameters[ranges[k].parameter]);
  }
  for (int k = 0; k < std::ssize(orbit.starts) && !equations.formulation().exact; ++k) {
    const orbit::Segment& segment = orbit.mesh.segments[k];
    if (segment.event.kind != orbit::EventKind::extremum ||
        equations.piecewise().is_exact(segment.event.surface))
      continue;
    orbit::Linearised& level = equations.gauge(orbit::Gauge::level, segment.event.surface);
    level.tape.run(
        model::Node{state_at_start(orbit, k).data(), orbit.starts[k], 0, orbit.parameters.data()});
    metric.magnify(orbit.mesh, k, level);
  }
  return metric;
}

}  // namespace graze::continuation
