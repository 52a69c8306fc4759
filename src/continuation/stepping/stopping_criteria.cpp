#include "continuation/stepping/stopping_criteria.hpp"

#include <algorithm>
#include <cmath>

namespace graze::continuation {
namespace {

// A curve may pass a branch point twice, but no other located point unless it is closed.
bool is_unique(const CurvePoint& curve_point) {
  return curve_point.located && curve_point.special != PointKind::branch_point;
}

}  // namespace

void StoppingCriteria::add(CurvePoint curve_point) {
  if (end_) return;
  const CurvePoint& added = points_.emplace_back(std::move(curve_point));
  if (added.ends_curve) end(EndReason::junction);
  if (!is_unique(added) || points_.size() == 1) return;
  for (int k = 0; k <= solver_.leading() && !added.special; ++k) {
    const Range& range = solver_.ranges()[k];
    if (added.coordinates[k] == range.search_low || added.coordinates[k] == range.search_high) {
      return end(k < solver_.first_given() ? EndReason::junction : EndReason::window);
    }
  }
  check_closure();
}

// Every closed curve has turns, so it is known by a located point that comes again, in the same
// sense. Two neighbouring folds, however close, have opposite senses.
void StoppingCriteria::check_closure() {
  const CurvePoint& added = points_.back();
  // Transitions that undo each other come back to one point without going anywhere.
  if (std::ranges::count_if(points_, [&](const CurvePoint& earlier) {
        return is_same_located_point(earlier, added);
      }) > kStep.most_returns) {
    points_.pop_back();
    return end(EndReason::no_convergence);
  }
  const auto first = std::find_if(points_.begin(), points_.end(), [&](const CurvePoint& earlier) {
    return added.arclength - earlier.arclength > kIdentity.apart && earlier.sense == added.sense &&
           is_same_located_point(earlier, added);
  });
  if (first == points_.end()) return;

  const auto was_passed_by = [&](const CurvePoint& earlier) {
    return is_unique(earlier) && first->arclength - earlier.arclength > kIdentity.apart;
  };
  // A closed curve repeats its first located point first. Any other repeats only if a step has
  // jumped back to an earlier part of the curve.
  if (std::any_of(points_.begin(), first, was_passed_by)) {
    points_.pop_back();
    return end(EndReason::no_convergence);
  }
  const double arclength = added.arclength;
  points_.erase(points_.begin(), first);
  points_.back() = points_.front();
  points_.back().arclength = arclength;
  end(EndReason::closed);
}

void StoppingCriteria::count_step(bool wanted, int turns) {
  if (wanted) work_when_wanted_ = solver_.engine().work;
  outside_ = !wanted;
  turns_outside_ = wanted ? 0 : turns_outside_ + turns;
}

bool StoppingCriteria::is_out_of_work() const {
  const Engine& engine = solver_.engine();
  return (outside_ && engine.work - work_when_wanted_ > kStep.work_outside) ||
         engine.work > engine.settings.most_work;
}

bool StoppingCriteria::runs_away(const Solution& here, double growth) const {
  return solver_.scales().growth(here) > growth &&
         std::abs(here.slope(solver_.leading())) < kStep.asymptote;
}

bool StoppingCriteria::leaves_ranges(const Solution& here) const {
  for (int k = 0; k <= solver_.leading(); ++k) {
    const Range& range = solver_.ranges()[k];
    const double value = here.orbit.parameters[range.parameter];
    if (here.rate(k) > 0 ? value >= range.search_high : value <= range.search_low) return true;
  }
  return false;
}

void StoppingCriteria::check_limits(const Solution& here) {
  if (leaves_ranges(here)) end(EndReason::window);
  if (runs_away(here, kStep.unbounded)) end(EndReason::unbounded);
  if (steps_++ >= solver_.engine().settings.max_steps) end(EndReason::step_limit);
  if (is_out_of_work() || turns_outside_ > kStep.turns_outside) end(EndReason::window);
}

}  // namespace graze::continuation
