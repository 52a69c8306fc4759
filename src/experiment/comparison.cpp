#include "experiment/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace graze::experiment {
namespace {

ErrorSummary summary_of(std::vector<double> distances) {
  ErrorSummary row;
  row.points = std::ssize(distances);
  std::erase_if(distances, [](double distance) { return std::isnan(distance); });
  row.max = kMissing;
  for (double& distance : distances) {
    row.mean += distance;
    row.rms += distance * distance;
    distance = std::abs(distance);
    row.max = std::fmax(row.max, distance);
  }
  const double count = distances.empty() ? kMissing : static_cast<double>(distances.size());
  row.mean /= count;
  row.rms = std::sqrt(row.rms / count);
  row.median = median(std::move(distances));
  return row;
}

}  // namespace

std::vector<std::int64_t> nearest_sections(std::span<const Measurement> points,
                                           const Quantities& quantities,
                                           const study::Study& study) {
  std::vector<std::int64_t> sections(points.size());
  for (const study::Axis& axis : study.sections) {
    const auto setting =
        std::ranges::find(quantities.settings, axis.parameter, &Quantities::Setting::parameter);
    if (setting == quantities.settings.end()) continue;  // It has one value.
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double own = points[i].settings[setting - quantities.settings.begin()] *
                         setting->factor(study.parameters);
      const auto gap = [&](double value) { return std::abs(value - own); };
      sections[i] = sections[i] * std::ssize(axis.values) +
                    (std::ranges::min_element(axis.values, {}, gap) - axis.values.begin());
    }
  }
  return sections;
}

std::vector<double> typical_values(std::span<const Measurement> points, std::size_t setting,
                                   int count) {
  std::vector<double> sorted;
  for (const Measurement& point : points) sorted.push_back(point.settings[setting]);
  std::ranges::sort(sorted);
  std::vector<double> typical;
  std::ranges::unique_copy(sorted, std::back_inserter(typical));
  // Levels, each with several points.
  if (std::ssize(typical) <= count && 2 * typical.size() <= sorted.size()) return typical;
  typical.clear();
  for (int share = 0; share < count; ++share) {
    const double middle = sorted[sorted.size() * (2 * share + 1) / (2 * std::size_t(count))];
    const double three_digits =
        middle == 0 ? 1 : std::pow(10, 2 - std::floor(std::log10(std::abs(middle))));
    const double value = std::round(middle * three_digits) / three_digits;
    // Closer sections would lie on top of each other in a figure.
    if (typical.empty() || value > typical.back() + 0.1 * std::abs(typical.back()))
      typical.push_back(value);
  }
  return typical;
}

std::vector<ErrorSummary> summarise_errors(std::span<const Match> matches,
                                           std::span<const std::int64_t> sections) {
  constexpr std::int64_t kAll = std::numeric_limits<std::int64_t>::max();
  std::map<std::pair<std::int64_t, std::int64_t>, std::vector<double>> groups;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    for (const std::int64_t section : {sections[i], kAll}) {
      for (const std::int64_t branch : {static_cast<std::int64_t>(matches[i].branch), kAll}) {
        groups[{section, branch}].push_back(matches[i].distance);
      }
    }
  }
  std::vector<ErrorSummary> rows;
  for (const auto& [key, distances] : groups) {
    ErrorSummary& row = rows.emplace_back(summary_of(distances));
    if (key.first != kAll) row.section = key.first;
    if (key.second != kAll) row.branch = static_cast<Branch>(key.second);
  }
  return rows;
}

}  // namespace graze::experiment
