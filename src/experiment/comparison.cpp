#include "experiment/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "experiment/robust_loss.hpp"

namespace graze::experiment {
namespace {

ErrorSummary summary_of(std::vector<double> distances) {
  ErrorSummary row;
  row.points = std::ssize(distances);
  std::erase_if(distances, [](double distance) { return std::isnan(distance); });
  row.max = Match::kMissing;
  for (double& distance : distances) {
    row.mean += distance;
    row.rms += distance * distance;
    distance = std::abs(distance);
    row.max = std::fmax(row.max, distance);
  }
  const double count = distances.empty() ? Match::kMissing : static_cast<double>(distances.size());
  row.mean /= count;
  row.rms = std::sqrt(row.rms / count);
  row.median = median(std::move(distances));
  return row;
}

}  // namespace

std::vector<std::int64_t> nearest_sections(std::span<const Measurement> points,
                                           std::span<const double> forcings) {
  std::vector<std::int64_t> sections;
  for (const Measurement& point : points) {
    const auto gap = [&](double forcing) { return std::abs(forcing - point.forcing); };
    sections.push_back(std::ranges::min_element(forcings, {}, gap) - forcings.begin());
  }
  return sections;
}

std::vector<double> typical_forcings(std::span<const Measurement> points, int count) {
  std::vector<double> sorted;
  for (const Measurement& point : points) sorted.push_back(point.forcing);
  std::ranges::sort(sorted);
  std::vector<double> typical;
  for (int share = 0; share < count; ++share) {
    const double middle = sorted[sorted.size() * (2 * share + 1) / (2 * std::size_t(count))];
    const double three_digits = std::pow(10, 2 - std::floor(std::log10(middle)));
    const double value = std::round(middle * three_digits) / three_digits;
    // Closer sections would lie on top of each other in a figure.
    if (typical.empty() || value > 1.1 * typical.back()) typical.push_back(value);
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
