// Groups matched points into sections, and sums up their distances.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "experiment/match.hpp"
#include "experiment/measurement.hpp"

namespace graze::experiment {

/// For each point, the index of the nearest of these forcings.
std::vector<std::int64_t> nearest_sections(std::span<const Measurement> points,
                                           std::span<const double> forcings);

/// Up to `count` round values of the forcing, each amid an equal share of the points.
std::vector<double> typical_forcings(std::span<const Measurement> points, int count);

struct ErrorSummary {
  std::optional<std::int64_t> section;  ///< None for all sections together.
  std::optional<Branch> branch;         ///< None for all branches together.
  std::int64_t points = 0;
  double mean = 0;  ///< Of the signed distance. The rest are of its size.
  double median = 0;
  double rms = 0;
  double max = 0;
};

/// A row for each section and branch that has points, with the totals after their parts.
std::vector<ErrorSummary> summarise_errors(std::span<const Match> matches,
                                           std::span<const std::int64_t> sections);

}  // namespace graze::experiment
