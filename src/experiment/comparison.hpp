// Groups matched points into sections, and sums up their distances.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "experiment/data/quantities.hpp"
#include "experiment/matching/match.hpp"
#include "study/study.hpp"

namespace graze::experiment {

/// For each point, the study's section that is nearest in the point's settings.
std::vector<std::int64_t> nearest_sections(std::span<const Measurement> points,
                                           const Quantities& quantities, const study::Study& study);

/// The values of a setting if they are at most `count`. Otherwise up to that many round ones, each
/// amid an equal share of the points.
std::vector<double> typical_values(std::span<const Measurement> points, std::size_t setting,
                                   int count);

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
