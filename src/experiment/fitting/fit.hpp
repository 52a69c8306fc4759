// Fits a model's parameters to measured points, by their distances in the sense of match.hpp, and
// to the jumps of their sweeps: a stable branch has to end between the two rows of each.
#pragma once

#include <span>
#include <vector>

#include "experiment/fitting/least_squares.hpp"
#include "experiment/matching/matcher.hpp"
#include "model/model.hpp"

namespace graze::experiment {

struct FreeParameter {
  int parameter = 0;
  Unknown unknown;
};

/// Starts from `value`, within the bounds that the model sets.
FreeParameter free_parameter(const model::Model& model, int parameter, double value);

struct Fit {
  std::vector<Estimate> estimates;  ///< In the order of the free parameters.
  Matching matching;                ///< At those values.
  std::vector<int> outliers;        ///< Points.
  int evaluations = 0;
  bool converged = false;
  /// If the jumps were left out since they spoilt the fit to the points: the median distance with
  /// them.
  double distance_with_jumps = kMissing;
};

std::vector<FreeParameter> starting_at(const Fit& earlier, std::span<const FreeParameter> free);

/// The other parameters are those of the study's first section.
Fit fit(const study::Study& study, const Observations& observed,
        std::span<const FreeParameter> free, const MatchAll& match_all, bool use_jumps = true);

}  // namespace graze::experiment
