#include "continuation/newton/closure.hpp"

namespace graze::continuation {

std::optional<orbit::Row> closing_row(const Metric& metric, const Closure& closure) {
  if (std::holds_alternative<Isolated>(closure)) return std::nullopt;
  if (const auto* plane = std::get_if<Hyperplane>(&closure)) return metric.row(plane->normal);
  const int segments = metric.layout().segments;
  orbit::Row row{{}, model::Buffer(segments + metric.layout().free)};
  if (const auto* fixed = std::get_if<FixedParameter>(&closure)) {
    row.border[segments + fixed->k] = 1;
  } else {
    row.border[std::get<FixedDuration>(closure).from] = -1;
    row.border[std::get<FixedDuration>(closure).to] = 1;
  }
  return row;
}

}  // namespace graze::continuation
