#include "experiment/fitting/fit.hpp"

#include <algorithm>
#include <cmath>

namespace graze::experiment {
namespace {

constexpr int kMostApproaches = 3;
constexpr int kMostProbes = 5;
constexpr double kNearer = 0.01;          // By which a search must bring a point nearer to count.
constexpr double kMostCostOfJumps = 2.5;  // A factor on the median distance.
constexpr double kSlightDistance = 1e-4;
constexpr double kSameSize = 3;  // A factor.

/// A parameter with a declared range is a built-in model's, and scaled.
bool is_scaled(const model::Parameter& declared) { return std::isfinite(declared.lowest); }

class Fitter {
 public:
  Fitter(const study::Study& study, const Observations& observed,
         std::span<const FreeParameter> free, const MatchAll& match_all, bool use_jumps)
      : model_(*study.model),
        observed_(observed),
        match_all_(match_all),
        may_search_(observed.apparatus->study_to_match(study).attractors !=
                    study::SearchLevel::none),
        query_{.parameters = study.section_parameters(0), .find_endings = use_jumps} {
    for (const FreeParameter& one : free) {
      query_.free.push_back(one.parameter);
      problem_.unknowns.push_back(one.unknown);
    }
    const int responses = static_cast<int>(observed.points[0].responses.size());
    const auto group = [&](const Measurement& point) {
      return responses * observed.apparatus->noise_group(point);
    };
    for (const Measurement& point : observed.points) {
      for (int k = 0; k < responses; ++k) problem_.groups.push_back(group(point) + k);
    }
    for (const Jump& jump : observed.sweeps.jumps) {
      if (!use_jumps) break;
      const Measurement& before = observed.points[jump.before];
      problem_.groups.push_back(group(before));
      problem_.brackets.push_back(observed.space.weights[0] *
                                  std::abs(observed.points[jump.after].varied - before.varied) / 2);
    }
    problem_.jackknife = observed.apparatus->wants_jackknife();
    problem_.residuals = [this](std::span<const double> values) { return residuals(values); };
  }

  [[nodiscard]] int evaluations() const { return evaluations_; }

  /// The median distance near the minimum.
  double rough_distance() {
    query_.search = false;
    approach();
    return median_distance(match_all_(without_slopes(false)));
  }

  Fit run() {
    // The search for attractors is slow, so it is on only if it helps, at the start or at the end.
    query_.search = needs_search();
    LeastSquaresSummary summary = minimise();
    if (!query_.search && needs_search()) {
      query_.search = true;
      summary = minimise();
    }
    Query last = without_slopes(query_.search);
    last.find_endings = true;
    last.find_passed_folds = !observed_.sweeps.sweeps.empty();
    Fit found{summary.estimates, match_all_(last), {}, evaluations_, summary.converged};
    const int responses = static_cast<int>(observed_.points[0].responses.size());
    // A point whose slopes could not be had took no part.
    for (std::size_t i = 0; i < observed_.points.size(); ++i) {
      if (std::isnan(summary.residuals[i * responses].value)) found.matching.points[i] = {};
    }
    for (const int residual : summary.outliers) {
      if (found.outliers.empty() || found.outliers.back() != residual / responses)
        found.outliers.push_back(residual / responses);
    }
    return found;
  }

 private:
  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> found;
    for (const Unknown& unknown : problem_.unknowns) found.push_back(unknown.value);
    return found;
  }

  [[nodiscard]] Query without_slopes(bool search) const {
    Query query{.parameters = query_.parameters, .find_endings = false, .search = search};
    for (std::size_t k = 0; k < query_.free.size(); ++k)
      query.parameters[query_.free[k]] = problem_.unknowns[k].value;
    return query;
  }

  [[nodiscard]] bool needs_search() const {
    const auto is_alike = [](const Match& without, const Match& with) {
      return !(std::abs(without.distance) > std::abs(with.distance) + kNearer);
    };
    return may_search_ && !std::ranges::equal(match_all_(without_slopes(false)).points,
                                              match_all_(without_slopes(true)).points, is_alike);
  }

  void approach() {
    // The unstable branch runs close beside the upper one. From a poor start, points of the upper
    // branch would settle on it, so it is left out until the fit is near.
    query_.stable_only = StableOnly::all;
    for (int probes = 0; probes < kMostProbes; ++probes) {
      if (!resize(residuals(values()))) break;
    }
    for (int approaches = 0; approaches < kMostApproaches; ++approaches) {
      LeastSquaresProblem stage = problem_;
      stage.tolerance = 3;
      stage.max_evaluations = problem_.max_evaluations / 2;
      if (!resize(advance(stage).residuals)) break;
    }
  }

  LeastSquaresSummary minimise() {
    approach();
    query_.stable_only = problem_.brackets.empty() ? StableOnly::none : StableOnly::jumping;
    return advance(problem_);
  }

  LeastSquaresSummary advance(const LeastSquaresProblem& stage) {
    LeastSquaresSummary summary = solve(stage);
    for (std::size_t k = 0; k < query_.free.size(); ++k)
      problem_.unknowns[k].value = summary.estimates[k].value;
    return summary;
  }

  /// Nothing declares the size of a typed parameter. It is its value, or the change that would move
  /// the model by the whole span of the data if that is less. Returns whether a size changed much.
  bool resize(const std::vector<Residual>& residuals) {
    bool changed = false;
    for (std::size_t k = 0; k < query_.free.size(); ++k) {
      if (is_scaled(model_.parameters[query_.free[k]])) continue;
      double squares = 0;
      int count = 0;
      for (const Residual& residual :
           std::span(residuals).first(residuals.size() - problem_.brackets.size())) {
        if (std::isnan(residual.value)) continue;
        squares += residual.slopes[k] * residual.slopes[k];
        ++count;
      }
      if (count == 0) continue;
      Unknown& unknown = problem_.unknowns[k];
      const double reach = 1 / std::sqrt(squares / count);
      // A start at 0 is no guide, nor is a value that may stay near it. A slope within its rounding
      // error shows only that the size is too small.
      const double least = query_.parameters[query_.free[k]] == 0
                               ? std::min(0.1 * reach, 1e3 * unknown.size)
                               : 0.1 * std::abs(query_.parameters[query_.free[k]]);
      const double size = std::min(std::max(std::abs(unknown.value), least), reach);
      if (size < kSameSize * unknown.size && kSameSize * size > unknown.size) continue;
      unknown.size = size;
      changed = true;
    }
    return changed;
  }

  std::vector<Residual> residuals(std::span<const double> values) {
    Query query = query_;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const int parameter = query.free[k];
      query.parameters[parameter] = values[k];
      query.sizes.push_back(is_scaled(model_.parameters[parameter])
                                ? free_parameter(model_, parameter, values[k]).unknown.size
                                : problem_.unknowns[k].size);
    }
    if (query == last_query_) return last_residuals_;
    ++evaluations_;
    const Matching matching = match_all_(query);
    std::vector<Residual> found;
    for (const Match& match : matching.points) {
      for (std::size_t k = 0; k < match.residuals.size(); ++k) {
        const auto slopes = std::span(match.slopes).subspan(k * values.size(), values.size());
        found.push_back({match.residuals[k], {slopes.begin(), slopes.end()}});
      }
    }
    const double weight = observed_.space.weights[0];
    for (std::size_t k = 0; k < matching.endings.size(); ++k) {
      const Jump& jump = observed_.sweeps.jumps[k];
      const Ending& ending = matching.endings[k];
      const double middle =
          (observed_.points[jump.before].varied + observed_.points[jump.after].varied) / 2;
      found.push_back({weight * (ending.varied - middle), ending.slopes});
      for (double& slope : found.back().slopes) slope *= weight;
    }
    last_query_ = std::move(query);
    return last_residuals_ = std::move(found);
  }

  const model::Model& model_;
  const Observations& observed_;
  const MatchAll& match_all_;
  bool may_search_;
  Query query_;  // With the study's parameters.
  LeastSquaresProblem problem_;
  Query last_query_;
  std::vector<Residual> last_residuals_;
  int evaluations_ = 0;
};

}  // namespace

FreeParameter free_parameter(const model::Model& model, int parameter, double value) {
  const model::Parameter& declared = model.parameters[parameter];
  // The model is singular at an excluded bound, such as xi = 0, so the fit keeps its distance.
  const double margin = declared.lowest_excluded ? 0.05 * (value - declared.lowest) : 0;
  // beta, say, acts through 1 + beta, so its size is the way to its bound and not to zero.
  const double size = declared.lowest_excluded            ? value - declared.lowest
                      : declared.lowest == -1             ? std::max(1.0, 1 + value)
                      : is_scaled(declared) || value == 0 ? std::max(1.0, std::abs(value))
                                                          : std::abs(value);
  return {parameter, {value, declared.lowest + margin, declared.highest, size}};
}

std::vector<FreeParameter> starting_at(const Fit& earlier, std::span<const FreeParameter> free) {
  std::vector<FreeParameter> moved(free.begin(), free.end());
  for (std::size_t k = 0; k < moved.size(); ++k)
    moved[k].unknown.value = earlier.estimates[k].value;
  return moved;
}

Fit fit(const study::Study& study, const Observations& observed,
        std::span<const FreeParameter> free, const MatchAll& match_all, bool use_jumps) {
  Fit found = Fitter(study, observed, free, match_all, use_jumps).run();
  if (!use_jumps || observed.sweeps.jumps.empty()) return found;

  // As jumps drag the model off the points, the noise scales grow and the points resist less. So a
  // model that cannot have both would end with its folds in place, and nothing to show the
  // conflict.
  Fitter without(study, observed, starting_at(found, free), match_all, false);
  const double with_jumps = median_distance(found.matching);
  if (!(with_jumps > kMostCostOfJumps * std::max(without.rough_distance(), kSlightDistance))) {
    found.evaluations += without.evaluations();
    return found;
  }
  Fit alone = without.run();
  alone.evaluations += found.evaluations;
  alone.distance_with_jumps = with_jumps;
  return alone;
}

}  // namespace graze::experiment
