#include "experiment/data/quantities.hpp"

#include <algorithm>
#include <cmath>

namespace graze::experiment {
namespace {

struct Extent {
  double span = 0;
  double size = 0;
};

/// Without the outer fiftieths, so that a wild value does not shrink all the rest.
template <class Value>
Extent extent_of(std::span<const Measurement> points, const Value& value) {
  std::vector<double> sorted;
  for (const Measurement& point : points) sorted.push_back(value(point));
  std::ranges::sort(sorted);
  const std::size_t outer = (sorted.size() + 35) / 50;
  const double low = sorted[outer];
  const double high = sorted[sorted.size() - 1 - outer];
  return {high - low, std::max(std::abs(low), std::abs(high))};
}

}  // namespace

Space::Point Space::place(double varied, std::span<const double> responses) const {
  Point point(weights.size());
  point[0] = weights[0] * varied;
  for (std::size_t k = 1; k < weights.size(); ++k) point[k] = weights[k] * responses[k - 1];
  return point;
}

Space::Point Space::offset(const Point& to, const Point& from) const {
  Point way = to - from;
  for (std::size_t k = 1; k < wraps.size(); ++k) {
    if (wraps[k] != 0)
      way[k] = std::isnan(way[k]) ? 0 : std::remainder(way[k], wraps[k] * weights[k]);
  }
  return way;
}

Space space_of(std::span<const Measurement> points, const Quantities& quantities,
               double window_width, double weight) {
  // The floors keep the noise of an all but constant column from being taken for its span.
  const double varied = extent_of(points, [](const auto& point) { return point.varied; }).span;
  const double unit = varied > 0.01 * window_width ? varied : window_width;
  Space space{{weight / unit}, {0}, {}, unit};
  for (std::size_t k = 0; k < quantities.responses.size(); ++k) {
    const double wrap = std::abs(quantities.responses[k].wrap);
    const auto [span, size] = extent_of(points, [&](const auto& p) { return p.responses[k]; });
    space.weights.push_back(wrap != 0 ? 2 / wrap : size > 0 ? 1 / std::max(span, 0.1 * size) : 1);
    space.wraps.push_back(wrap);
  }
  for (std::size_t k = 0; k < quantities.settings.size(); ++k) {
    space.setting_reach.push_back(
        0.1 * extent_of(points, [&](const auto& point) { return point.settings[k]; }).span);
  }
  return space;
}

}  // namespace graze::experiment
