// TAO's bounded Newton trust-region method, for a few unknowns.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "experiment/fitting/robust_loss.hpp"

namespace graze::experiment {

struct Box {
  std::vector<double> low;
  std::vector<double> high;
};

/// The loss at a point, or nothing to end the descent.
using Objective = std::function<std::optional<LocalLoss>(std::span<const double> point)>;

/// Descends from `start` until the objective ends it or the trust region collapses. The objective
/// sees every point tried, and keeps what it needs of them.
void descend(const Objective& objective, const std::vector<double>& start, const Box& box,
             double radius);

}  // namespace graze::experiment
