#pragma once

#include <optional>
#include <vector>

#include "continuation/events/event_detector.hpp"
#include "continuation/events/transition.hpp"
#include "continuation/stepping/stopping_criteria.hpp"
#include "continuation/systems/proximity.hpp"

namespace graze::continuation {

struct FollowOptions {
  bool both_ways = true;  ///< Otherwise along the tangent only, and the start is a junction.
  /// Whether only the far end matters. Then steps are long, and nothing is looked for on the way.
  bool in_passing = false;
  double first_step = kStep.first;
  std::vector<double> marks = {};  ///< Values of the leading parameter that get a located point.
};

/// Predictor-corrector steps with their control. Follows a curve one way, along the tangent of an
/// assessed point.
class Stepper {
 public:
  /// `points` receives the start and all that comes after it.
  Stepper(CurveSolver& solver, const Solution& start, const FollowOptions& options,
          std::vector<CurvePoint>& points);

  CurveEnd run();

 private:
  struct Verdict {
    bool accepted = false;
    double factor = kStep.after_failure;  // For the next step's length.
    bool hides_something = false;
  };

  bool take(std::optional<Transition> transition);
  void mind_margins();
  void limit_mesh();
  void advance();
  bool leap();
  Verdict attempt();
  Verdict judge(Solution next, Cubic cubic, double distortion);
  [[nodiscard]] double allowed_coarseness(const Solution& next, const Cubic& cubic) const;
  bool record(const Step& step, const Solution& end);
  void start_afresh(Solution point);
  void keep_mesh_fit();
  [[nodiscard]] std::optional<Solution> on_better_mesh(const Solution& point);

  CurveSolver& solver_;
  const FollowOptions& options_;
  double scale_;
  StoppingCriteria criteria_;

  Solution here_;
  std::vector<Proximity> proximities_;
  Cubic cubic_;
  EventDetector detector_;
  double step_;
  double leap_below_ = kStep.stuck;
  int leaps_ = 0;
  int transitions_in_a_row_ = 0;
  double stride_ = 1;
  double arclength_ = 0;
  int steps_on_mesh_ = 0;
  int most_inside_ = 0;  // Intervals.
  bool nears_sticking_ = false;
};

}  // namespace graze::continuation
