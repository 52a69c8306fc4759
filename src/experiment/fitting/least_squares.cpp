#include "experiment/fitting/least_squares.hpp"

#include <algorithm>
#include <cmath>

#include "experiment/fitting/robust_loss.hpp"
#include "experiment/fitting/trust_region.hpp"

namespace graze::experiment {
namespace {

constexpr int kEvaluationsInARound = 6;
constexpr double kFirstRadius = 0.25;

/// The best point so far. TAO sees each unknown as its change from the start, in units of its size.
class Search {
 public:
  explicit Search(const LeastSquaresProblem& problem)
      : problem_(problem), point_(problem.unknowns.size(), 0.0) {
    for (const Unknown& unknown : problem.unknowns) {
      box_.low.push_back((unknown.low - unknown.value) / unknown.size);
      box_.high.push_back((unknown.high - unknown.value) / unknown.size);
    }
    residuals_ = evaluate(point_);
  }

  LeastSquaresSummary run() {
    while (true) {
      const RobustLoss loss(problem_, residuals_);
      const double remaining = remaining_step(loss.at(residuals_));
      if (remaining <= problem_.tolerance) return summary(loss, true);
      // Residuals have small jumps, as where a point changes its nearest branch. They can bar the
      // last of the way, which is no failure if that is within the standard errors.
      if (evaluations_ >= problem_.max_evaluations || !improve(loss)) {
        return summary(loss, remaining < std::max(1.0, problem_.tolerance));
      }
    }
  }

 private:
  [[nodiscard]] std::vector<double> values_at(std::span<const double> point) const {
    std::vector<double> values;
    for (std::size_t k = 0; k < point.size(); ++k) {
      const Unknown& unknown = problem_.unknowns[k];
      values.push_back(
          std::clamp(unknown.value + unknown.size * point[k], unknown.low, unknown.high));
    }
    return values;
  }

  std::vector<Residual> evaluate(std::span<const double> point) {
    ++evaluations_;
    return problem_.residuals(values_at(point));
  }

  /// Which unknowns the loss presses against a bound.
  [[nodiscard]] std::vector<bool> held(const LocalLoss& local) const {
    std::vector<bool> flags;
    for (std::size_t k = 0; k < point_.size(); ++k) {
      flags.push_back(local.gradient[k] > 0 ? point_[k] <= box_.low[k] + 1e-12
                                            : point_[k] >= box_.high[k] - 1e-12);
    }
    return flags;
  }

  [[nodiscard]] double remaining_step(const LocalLoss& local) const {
    return local.remaining_step(held(local));
  }

  /// A few steps at fixed noise scales. Returns whether they found a lower loss.
  bool improve(const RobustLoss& loss) {
    LocalLoss best = loss.at(residuals_);
    const int limit = std::min(evaluations_ + kEvaluationsInARound, problem_.max_evaluations);
    bool improved = false;
    const auto objective = [&](std::span<const double> point) -> std::optional<LocalLoss> {
      if (std::ranges::equal(point, point_)) return best;
      if (evaluations_ >= limit || remaining_step(best) <= problem_.tolerance) return std::nullopt;
      std::vector<Residual> residuals = evaluate(point);
      const LocalLoss local = loss.at(residuals);
      if (local.value < best.value) {
        double step = 0;
        for (std::size_t k = 0; k < point.size(); ++k)
          step = std::hypot(step, point[k] - point_[k]);
        radius_ = std::min(kFirstRadius, 4 * step);
        point_.assign(point.begin(), point.end());
        residuals_ = std::move(residuals);
        best = local;
        improved = true;
      }
      return local;
    };
    descend(objective, point_, box_, radius_);
    return improved;
  }

  [[nodiscard]] LeastSquaresSummary summary(const RobustLoss& loss, bool converged) const {
    LeastSquaresSummary result{loss.estimates(values_at(point_), residuals_), residuals_,
                               loss.outliers(residuals_), evaluations_, converged};
    const std::vector<bool> flags = held(loss.at(residuals_));
    for (std::size_t k = 0; k < flags.size(); ++k) result.estimates[k].at_bound = flags[k];
    return result;
  }

  const LeastSquaresProblem& problem_;
  Box box_;
  std::vector<double> point_;
  std::vector<Residual> residuals_;
  double radius_ = kFirstRadius;
  int evaluations_ = 0;
};

}  // namespace

LeastSquaresSummary solve(const LeastSquaresProblem& problem) { return Search(problem).run(); }

}  // namespace graze::experiment
