// Fits a model's parameters to measured points, by their distances in the sense of match.hpp.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "experiment/least_squares.hpp"
#include "experiment/match.hpp"
#include "experiment/measurement.hpp"
#include "model/model.hpp"

namespace graze::experiment {

struct FreeParameter {
  int parameter = 0;
  Unknown unknown;
};

/// Starts from `value`, within the bounds that the model sets.
FreeParameter free_parameter(const model::Model& model, int parameter, double value);

/// Gives a match for each point.
using MatchAll = std::function<std::vector<Match>(const Query&)>;

/// `parameters` are all the model's. The estimates are in the order of `free`.
LeastSquaresSummary fit(std::span<const Measurement> points, const std::vector<double>& parameters,
                        std::span<const FreeParameter> free, const MatchAll& match_all);

}  // namespace graze::experiment
