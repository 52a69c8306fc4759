#include "continuation.hpp"

#include <algorithm>

namespace judge {
namespace {

constexpr int kMostAttempts = 8000;
constexpr double kShortestStep = 1e-9;
// In one segment. An orbit that rides along a repelling layer exceeds it, and is given up.
constexpr double kMostGrowth = 1e6;
// A determinant that changes sign within a step this short has met a branch point. In a longer one
// the step may have jumped to another branch.
constexpr double kBranchPointStep = 2e-5;

// The unknowns are the nodes, and last the parameter.
struct BranchOrbit {
  Vector unknowns, tangent;
  int orientation = 0;
};

class Follower {
 public:
  Follower(const Orbit& first, const Window& window)
      : pattern_(first), window_(window), last_(static_cast<int>(first.nodes.size())) {}

  Path run(double longest_step) {
    Path path;
    Vector guess(last_ + 1);
    guess << pattern_.nodes.reshaped(), pattern_.model.value[window_.parameter];
    const double inwards = guess[last_] == window_.low ? 1 : -1;
    rescale(guess);
    auto here = correct(guess, inwards * Vector::Unit(last_ + 1, last_), 1e-3, INFINITY);
    if (!here) return path;
    path.orbits.push_back(orbit_at(here->unknowns));
    double step = longest_step / 8;
    for (int attempt = 0; attempt < kMostAttempts && step > kShortestStep; ++attempt) {
      rescale(here->unknowns);
      here->tangent /= length(here->tangent);
      const double end = here->tangent[last_] > 0 ? window_.high : window_.low;
      const double to_end = std::abs((end - here->unknowns[last_]) / here->tangent[last_]);
      const bool landing = to_end <= step;
      step = std::min(step, to_end);
      const auto next = take_step(*here, step, landing);
      if (!next) {
        step /= 2;
        continue;
      }
      const double turn = length(next->tangent - here->tangent);
      step = std::min(longest_step, step * std::clamp(0.18 / (turn + 1e-9), 0.6, 1.7));
      here = next;
      if (landing) here->unknowns[last_] = end;
      path.orbits.push_back(orbit_at(here->unknowns));
      path.complete = landing;
      if (landing || path.orbits.back().size() > 1e4) break;
    }
    return path;
  }

 private:
  Orbit orbit_at(const Vector& unknowns) const {
    return {pattern_.model.with(window_.parameter, unknowns[last_]),
            unknowns.head(last_).reshaped(pattern_.model.states, pattern_.count())};
  }

  void rescale(const Vector& unknowns) {
    const double size = std::max(unknowns.head(last_).cwiseAbs().maxCoeff(), 0.05);
    weights_ = Vector::Constant(last_ + 1, 1 / (size * size * pattern_.count()));
    weights_[last_] = 1 / (window_.width() * window_.width());
  }

  double length(const Vector& v) const { return std::sqrt(v.dot(weights_.cwiseProduct(v))); }

  // The next station, unless the step may have left the branch.
  std::optional<BranchOrbit> take_step(const BranchOrbit& here, double step, bool landing) const {
    const Vector guess = here.unknowns + step * here.tangent;
    const Vector normal = landing ? Vector(here.tangent[last_] * Vector::Unit(last_ + 1, last_))
                                  : Vector(weights_.cwiseProduct(here.tangent));
    auto next = correct(guess, normal, step, 0.2 * step);
    if (!next || length(next->tangent - here.tangent) > 0.35) return std::nullopt;
    if (next->orientation != here.orientation && step > kBranchPointStep) return std::nullopt;
    const double value = next->unknowns[last_];
    if (!landing && (value <= window_.low || value >= window_.high)) return std::nullopt;
    return next;
  }

  // Newton's method in the plane through `guess`, within `reach` of it, as exact as `step` needs.
  std::optional<BranchOrbit> correct(const Vector& guess, const Vector& normal, double step,
                                     double reach) const {
    Vector unknowns = guess;
    for (int iteration = 0; iteration < 6; ++iteration) {
      const auto solution = newton_step(unknowns, normal, std::clamp(1e-5 * step, 1e-13, 1e-7));
      if (!solution) break;
      const Vector update = solution->columns.col(0), tangent = solution->columns.col(1);
      unknowns += update;
      if (!(length(unknowns - guess) < reach)) break;
      if (length(update) < 1e-3 * step) {
        return BranchOrbit{unknowns, tangent / length(tangent), solution->determinant_sign};
      }
    }
    return std::nullopt;
  }

  // The update and the tangent, from the shooting equations bordered by `normal`.
  std::optional<Solution> newton_step(const Vector& unknowns, const Vector& normal,
                                      double tolerance) const {
    const Orbit orbit = orbit_at(unknowns);
    const int n = orbit.model.states;
    Matrix jacobian = Matrix::Zero(last_ + 1, last_ + 1), right = Matrix::Zero(last_ + 1, 2);
    for (int node = 0; node < orbit.count(); ++node) {
      const auto flight = orbit.fly_from(node, window_.parameter, tolerance);
      if (!flight || flight->derivative.leftCols(n).norm() > kMostGrowth) return std::nullopt;
      const int next = (node + 1) % orbit.count();
      jacobian.block(node * n, node * n, n, n) = flight->derivative.leftCols(n);
      jacobian.block(node * n, next * n, n, n).diagonal().array() = -1;
      jacobian.block(node * n, last_, n, 1) = flight->derivative.col(n);
      right.block(node * n, 0, n, 1) = orbit.nodes.col(next) - flight->end;
    }
    jacobian.row(last_) = normal.normalized();
    right(last_, 1) = 1;
    Solution solution = solve(jacobian, right);
    return solution.columns.allFinite() ? std::optional(solution) : std::nullopt;
  }

  Orbit pattern_;
  Window window_;
  int last_;
  Vector weights_;
};

}  // namespace

Path follow(const Orbit& first, const Window& window, double longest_step) {
  return Follower(first, window).run(longest_step);
}

}  // namespace judge
