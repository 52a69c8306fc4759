#include "simulation/method_choice.hpp"

#include <algorithm>
#include <cmath>

namespace graze::simulation {

bool MethodChoice::is_due_for_a_look(std::span<const double> steps) {
  if (--until_look_ > 0) return false;
  until_look_ = kStiffness.between_looks;
  const auto is_short = [](double step) { return step < kStiffness.short_step; };
  if (implicit_ ||
      std::ranges::count_if(steps, is_short) >= kStiffness.share_limited * std::ssize(steps))
    return true;
  limited_ = 0;
  return false;
}

void MethodChoice::go_explicit() {
  implicit_ = false;
  limited_ = 0;
  until_look_ = pause_;
  pause_ = std::min(2 * pause_, kStiffness.longest_pause);
}

void MethodChoice::look(std::span<const double> steps, const double* errors, const double* rates,
                        double price) {
  const int lanes = static_cast<int>(steps.size());
  int limited = 0;
  double reaches = 0;
  double replaced = 0;
  fastest_rate_ = 0;
  for (int k = 0; k < lanes; ++k) {
    // Where a rate has no derivative, as a root has none at zero, only the explicit method works.
    if (!std::isfinite(rates[k])) return go_explicit();
    const double stiffness = steps[k] * rates[k];
    if (steps[k] < kStiffness.short_step && stiffness > kStiffness.limited) {
      ++limited;
      reaches += std::min(stiffness, kStiffness.explicit_reach);
    }
    replaced += errors[k] <= 1 ? std::max(1.0, stiffness / reach_) : 1;
    fastest_rate_ = std::max(fastest_rate_, rates[k]);
  }
  if (implicit_) {
    account_ = std::min(account_ + kStiffness.between_looks * (replaced / lanes - price),
                        kStiffness.most_credit);
    if (account_ == kStiffness.most_credit) pause_ = kStiffness.between_looks;
    if (account_ < 0) go_explicit();
  } else if (limited < kStiffness.share_limited * lanes) {
    go_explicit();
  } else if ((limited_ += limited) < kStiffness.least_limited) {
    until_look_ = 1;  // Steps at that limit build up a ringing that is not in the model.
  } else {
    implicit_ = true;
    reach_ = reaches / limited;
    account_ = kStiffness.first_credit;
  }
}

}  // namespace graze::simulation
