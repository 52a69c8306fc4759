#pragma once

#include <optional>
#include <vector>

#include "continuation/events/event_detector.hpp"
#include "continuation/stepping/follower.hpp"
#include "continuation/stepping/stopping_criteria.hpp"
#include "continuation/systems/proximity.hpp"

namespace graze::continuation {

/// Follows a curve one way, along the tangent of a surveyed point.
class Walk {
 public:
  /// `stations` receives the start and all that comes after it.
  Walk(CurveSolver& solver, const Point& start, const FollowOptions& options,
       std::vector<Station>& stations);

  CurveEnd run();

 private:
  struct Verdict {
    bool accepted = false;
    double factor = 0.35;  // For the next step's length.
  };

  bool pass();
  void advance();
  Verdict attempt();
  Verdict judge(Point next, Cubic cubic, double strain);
  bool record(const Step& step, const Point& end);
  void start_afresh(Point point);
  void keep_mesh_fit();
  [[nodiscard]] std::optional<Point> on_better_mesh(const Point& point);

  CurveSolver& solver_;
  const FollowOptions& options_;
  double scale_;
  Logbook log_;

  Point here_;
  std::vector<Clearance> clearances_;
  Cubic cubic_;
  Watch watch_;
  double step_;
  double stride_ = 1;
  double arclength_ = 0;
  int steps_on_mesh_ = 0;
  EndReason failure_ = EndReason::no_convergence;  // Of the last attempt.
};

}  // namespace graze::continuation
