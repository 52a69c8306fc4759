#include "experiment/fit.hpp"

#include <algorithm>
#include <cmath>

namespace graze::experiment {

FreeParameter free_parameter(const model::Model& model, int parameter, double value) {
  const model::Parameter& declared = model.parameters[parameter];
  // The model is singular at an excluded bound, such as xi = 0, so the fit keeps its distance.
  const double margin = declared.lowest_excluded ? 0.05 * (value - declared.lowest) : 0;
  // beta, say, acts through 1 + beta, so its size is the way to its bound and not to zero.
  const double size = declared.lowest_excluded ? value - declared.lowest
                      : declared.lowest == -1  ? std::max(1.0, 1 + value)
                                               : std::max(1.0, std::abs(value));
  return {parameter, {value, declared.lowest + margin, declared.highest, size}};
}

LeastSquaresSummary fit(std::span<const Measurement> points, const std::vector<double>& parameters,
                        std::span<const FreeParameter> free, const MatchAll& match_all) {
  Query query{parameters};
  LeastSquaresProblem problem;
  for (const FreeParameter& one : free) {
    query.free.push_back(one.parameter);
    problem.unknowns.push_back(one.unknown);
  }
  // Points in free flight fit long before the impacting ones, and would make those look like
  // outliers if they shared a noise scale.
  for (const Measurement& point : points) problem.groups.push_back(point.response > 1 ? 1 : 0);
  problem.residuals = [&](std::span<const double> values) {
    for (std::size_t k = 0; k < values.size(); ++k) query.parameters[query.free[k]] = values[k];
    std::vector<Residual> residuals;
    for (Match& match : match_all(query))
      residuals.push_back({match.distance, std::move(match.slopes)});
    return residuals;
  };

  // The unstable branch runs close beside the upper one. From a poor start, points of the upper
  // branch would settle on it, so it is left out until the fit is near.
  LeastSquaresProblem approach = problem;
  approach.tolerance = 3;
  approach.max_evaluations = problem.max_evaluations / 2;
  query.stable_only = true;
  const LeastSquaresSummary near = solve(approach);

  query.stable_only = false;
  for (std::size_t k = 0; k < free.size(); ++k) problem.unknowns[k].value = near.estimates[k].value;
  LeastSquaresSummary summary = solve(problem);
  summary.evaluations += near.evaluations;
  return summary;
}

}  // namespace graze::experiment
