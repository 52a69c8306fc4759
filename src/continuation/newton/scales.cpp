#include "continuation/newton/scales.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/controls.hpp"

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

Scales::Scales(const Orbit& seed, int model_states) {
  const Metric metric(seed, model_states, 0);
  for (int c = 0; c < model_states; ++c) {
    const double* field = orbit::field_of(seed, c);
    floors_.push_back(kScale.floor * std::sqrt(metric.mean(field, field)));
  }
  const double largest = *std::max_element(floors_.begin(), floors_.end());
  for (double& floor : floors_) {
    zero_at_seed_.push_back(floor <= kScale.zero * largest || largest < 1e-100);
    if (zero_at_seed_.back()) floor = largest < 1e-100 ? kScale.floor : largest;
  }
}

bool Scales::learn(const Solution& start, const Range& leading) {
  const double width = leading.high - leading.low;
  for (int c = 0; c < std::ssize(floors_); ++c) {
    if (!zero_at_seed_[c]) continue;
    const double* rate = &start.motion[start.metric.layout().mesh_value(c, 0)];
    const double size =
        width * std::sqrt(start.metric.mean(rate, rate)) / std::abs(start.tangent.back());
    if (size > 1e-10 * floors_[c] && size < 1e10 * floors_[c]) floors_[c] = kScale.floor * size;
  }
  return std::count(zero_at_seed_.begin(), zero_at_seed_.end(), true) > 0;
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
    if (segment.event.kind != orbit::EventKind::extremum) continue;
    orbit::Linearised& level =
        equations.event_condition({orbit::EventKind::crossing, segment.event.surface});
    level.tape.run(
        model::Node{state_at_start(orbit, k).data(), orbit.starts[k], 0, orbit.parameters.data()});
    metric.magnify(orbit.mesh, k, level);
  }
  return metric;
}

}  // namespace graze::continuation
