#pragma once

#include <optional>
#include <vector>

#include "continuation/events/path.hpp"

namespace graze::continuation {

/// Collects the points of a curve, and says when and why it ends.
class StoppingCriteria {
 public:
  StoppingCriteria(const CurveSolver& solver, std::vector<CurvePoint>& points)
      : solver_(solver), points_(points), work_when_wanted_(solver.engine().work) {}

  /// Adds a point, unless the curve has ended, and sees whether it ends there. If the curve closes,
  /// exactly one lap is kept.
  void add(CurvePoint curve_point);
  /// Counts a step. Outside the windows, the effort is limited.
  void count_step(bool wanted, int turns);
  [[nodiscard]] bool is_out_of_work() const;
  /// Whether it is beyond the end of a search range, and moving away.
  [[nodiscard]] bool leaves_ranges(const Solution& here) const;
  /// Ends the curve if it may not go on from `here`.
  void check_limits(const Solution& here);
  /// Whether the orbit has grown by this factor, and goes on growing at a fixed parameter.
  [[nodiscard]] bool runs_away(const Solution& here, double growth) const;

  /// The first reason stands.
  void end(EndReason reason) { end_ = end_.value_or(reason); }
  [[nodiscard]] const std::optional<EndReason>& ended() const { return end_; }

 private:
  void check_closure();

  const CurveSolver& solver_;
  std::vector<CurvePoint>& points_;
  std::optional<EndReason> end_;
  int steps_ = 0;
  bool outside_ = false;
  double work_when_wanted_;
  int turns_outside_ = 0;
};

}  // namespace graze::continuation
