#include "experiment/fitting/robust_loss.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "experiment/data/measurement.hpp"

namespace graze::experiment {
namespace {

constexpr double kCauchyWidth = 2.385;
constexpr double kOutlierScales = 5;
constexpr double kHighLeverage = 0.25;
constexpr double kMissingScales = 1e3;  // What a residual that cannot be computed counts as.
constexpr double kMissingBracket = 10;  // The same for a bracket, in the residuals' units.
constexpr std::size_t kSmallestGroup = 10;
// Residuals and slopes are computed too, and are not to be trusted below these.
constexpr double kSmallestScale = 1e-6;
constexpr double kSmallestSlope = 1e-4;
// Keeps a direction that no residual depends on from drifting, or from making a matrix singular.
constexpr double kRidge = 1e-6;

/// With u a residual in noise scales, the loss has the slope u * weight(u).
double weight(double u) { return 1 / (1 + u * u / (kCauchyWidth * kCauchyWidth)); }

/// Sums over the residuals, in which J is a row of slopes in noise scales per size.
struct Sums {
  double loss = 0;
  Eigen::VectorXd gradient;
  Eigen::MatrixXd weighted;  // w J J'
  Eigen::MatrixXd scatter;   // (u w)^2 J J'
  double weights = 0;
  double curvatures = 0;  // Of the loss in u.
  double precision = 0;   // w / scale^2
  double count = 0;
  struct Term {
    double pull;  // u w
    double weight;
    Eigen::VectorXd row;
  };
  std::vector<Term> terms = {};
};

void add_bracket(double u, const Eigen::VectorXd& row, Sums& sums) {
  const double w = std::sqrt(weight(u));
  sums.loss += kCauchyWidth * kCauchyWidth * (1 / w - 1);
  sums.gradient += u * w * row;
  sums.weighted += w * row * row.transpose();
  // One residual says nothing of its own scatter.
  sums.scatter += w * row * row.transpose();
}

Sums add_up(const LeastSquaresProblem& problem, std::span<const Residual> residuals,
            const std::vector<double>& scales, bool with_walls) {
  const auto n = static_cast<Eigen::Index>(problem.unknowns.size());
  Sums sums{0, Eigen::VectorXd::Zero(n), Eigen::MatrixXd::Zero(n, n), Eigen::MatrixXd::Zero(n, n)};
  const std::size_t plain = residuals.size() - problem.brackets.size();
  Eigen::VectorXd row(n);
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    const bool missing = std::isnan(residuals[i].value);
    for (int k = 0; k < n; ++k)
      row[k] = missing ? 0 : residuals[i].slopes[k] * problem.unknowns[k].size / scales[i];
    if (i >= plain) {
      const double half = problem.brackets[i - plain] / scales[i];
      const double u = (missing ? kMissingBracket : residuals[i].value) / scales[i];
      const double scatter = std::hypot(half / std::numbers::sqrt3, 1);
      add_bracket(u / scatter, row / scatter, sums);
      if (with_walls && std::abs(u) > half) add_bracket(u - std::copysign(half, u), row, sums);
      continue;
    }
    const double u = missing ? kMissingScales : residuals[i].value / scales[i];
    const double w = weight(u);
    sums.loss -= kCauchyWidth * kCauchyWidth / 2 * std::log(w);
    if (missing) continue;
    sums.gradient += u * w * row;
    sums.weighted += w * row * row.transpose();
    sums.scatter += u * w * u * w * row * row.transpose();
    sums.weights += w;
    sums.curvatures += w * (2 * w - 1);
    sums.precision += w / (scales[i] * scales[i]);
    ++sums.count;
    sums.terms.push_back({u * w, w, row});
  }
  sums.weighted.diagonal() = sums.weighted.diagonal().array() * (1 + 1e-13) + kRidge;
  return sums;
}

Eigen::MatrixXd inverse_of(const Eigen::MatrixXd& matrix) {
  return matrix.ldlt().solve(Eigen::MatrixXd::Identity(matrix.rows(), matrix.cols()));
}

}  // namespace

double LocalLoss::remaining_step(const std::vector<bool>& held) const {
  const auto n = static_cast<Eigen::Index>(gradient.size());
  Eigen::VectorXd g = Eigen::Map<const Eigen::VectorXd>(gradient.data(), n);
  Eigen::MatrixXd h = Eigen::Map<const Eigen::MatrixXd>(hessian.data(), n, n);
  for (int k = 0; k < n; ++k) {
    if (!held[k]) continue;
    g[k] = 0;
    h.row(k).setZero();
    h.col(k).setZero();
    h(k, k) = 1;
  }
  return std::sqrt(std::abs(g.dot(inverse_of(h) * g)));
}

RobustLoss::RobustLoss(const LeastSquaresProblem& problem, std::span<const Residual> residuals)
    : problem_(problem) {
  std::vector<double> all;
  std::map<int, std::vector<double>> by_group;
  for (std::size_t i = 0; i < residuals.size() - problem.brackets.size(); ++i) {
    if (std::isnan(residuals[i].value)) continue;
    all.push_back(std::abs(residuals[i].value));
    by_group[problem.groups[i]].push_back(all.back());
  }
  const double common = median(all);
  std::map<int, double> scales;
  for (const int group : problem.groups) {
    if (!scales.contains(group)) {
      const std::vector<double>& own = by_group[group];
      scales[group] = kSigmaPerMedian * (own.size() < kSmallestGroup ? common : median(own));
    }
    scales_.push_back(std::fmax(scales[group], kSmallestScale));
  }
}

LocalLoss RobustLoss::at(std::span<const Residual> residuals) const {
  const Sums sums = add_up(problem_, residuals, scales_, true);
  return {sums.loss,
          {sums.gradient.data(), sums.gradient.data() + sums.gradient.size()},
          {sums.weighted.data(), sums.weighted.data() + sums.weighted.size()}};
}

// Huber's sandwich  A^-1 B A^-1,  with A the loss's Hessian and B the scatter of its gradient. It
// stays right where the noise differs from point to point.
std::vector<Estimate> RobustLoss::estimates(std::span<const double> values,
                                            std::span<const Residual> residuals) const {
  // A bracket's end holds a value on one side only, so it makes no error smaller.
  const Sums sums = add_up(problem_, residuals, scales_, false);
  const double freedom = sums.count - static_cast<double>(values.size());
  const Eigen::MatrixXd plain = inverse_of(sums.weighted);
  const Eigen::MatrixXd inverse = plain * (sums.weights / sums.curvatures);
  Eigen::MatrixXd scatter = sums.scatter;
  for (const auto& [pull, w, row] : sums.terms) {
    // A residual that all but decides an unknown is small whatever its noise, as at the tip of a
    // resonance. It counts by what leaving it out would do (the jackknife), and as one noise scale
    // at least.
    const double leverage = std::min(w * row.dot(plain * row), 0.99);
    if (!problem_.jackknife || leverage < kHighLeverage) continue;
    const double square = std::max(1.0, std::pow(pull / (1 - leverage), 2));
    scatter += (square - pull * pull) * row * row.transpose();
  }
  const Eigen::MatrixXd covariance = inverse * scatter * inverse * (sums.count / freedom);

  std::vector<Estimate> found;
  for (int k = 0; k < plain.rows(); ++k) {
    const double error = std::sqrt(std::abs(covariance(k, k)));
    // The typical slope of a residual by this unknown, less what the others can make up for.
    const double own_slope = 1 / std::sqrt(plain(k, k) * sums.precision);
    const bool determined =
        freedom > 0 && own_slope > kSmallestSlope && std::max(error, std::sqrt(plain(k, k))) < 0.5;
    found.push_back({.value = values[k],
                     .standard_error = error * problem_.unknowns[k].size,
                     .determined = determined});
  }
  return found;
}

std::vector<int> RobustLoss::outliers(std::span<const Residual> residuals) const {
  std::vector<int> found;
  for (std::size_t i = 0; i < residuals.size() - problem_.brackets.size(); ++i) {
    if (std::abs(residuals[i].value) > kOutlierScales * scales_[i])
      found.push_back(static_cast<int>(i));
  }
  return found;
}

}  // namespace graze::experiment
