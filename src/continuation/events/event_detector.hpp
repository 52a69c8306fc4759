// Event detection by test functions: says whether a step may have hidden special points, and
// finds and names those that it shows.
#pragma once

#include <optional>
#include <vector>

#include "continuation/events/locator.hpp"
#include "continuation/events/path.hpp"
#include "continuation/newton/cubic.hpp"
#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {

/// A step that the corrector has made. Its ends share a mesh.
struct Step {
  const Solution& from;
  const Solution& to;
  const Cubic& cubic;
  Tests tests;                            ///< At `to`, or at the same place on a better mesh.
  const orbit::Multipliers& multipliers;  ///< Likewise.
  /// Whether any of it may lie within the windows. Outside, only turns count.
  bool wanted = false;

  /// Whether it has crossed another curve or, more often, jumped to one that passes close by.
  [[nodiscard]] bool flips() const { return from.orientation * to.orientation < 0; }
  /// The length of the motion, which does not depend on the breakpoints.
  [[nodiscard]] double distance() const { return cubic.length() * (from.speed + to.speed) / 2; }
};

/// A located point within a step.
struct Event {
  Solution point;  ///< On the step's mesh.
  CurvePoint curve_point;
};

class EventDetector {
 public:
  EventDetector(CurveSolver& solver, const Solution& start);

  /// Above 1 the step must be repeated, shorter. It grows with the square of the step.
  [[nodiscard]] double risk(const Step& step) const;
  /// The step's special points and turns, in no order; nothing if one could not be located.
  [[nodiscard]] std::optional<std::vector<Event>> events(const Step& step) const;
  /// Moves on to the end of the step.
  void accept(const Step& step);

 private:
  [[nodiscard]] int monitored(const Step& step) const;
  [[nodiscard]] bool changes(const Step& step, int test) const;
  [[nodiscard]] bool passes_pitchfork(const Step& step) const;
  [[nodiscard]] bool hides_crossing_multipliers(const Step& step) const;
  [[nodiscard]] double turn_risk(const Step& step) const;
  [[nodiscard]] double arrival_risk(const Step& step, bool near_turn) const;
  [[nodiscard]] bool shows_a_dip(const Step& step, const Solution& within) const;
  [[nodiscard]] int net_crossings(const Step& step) const;

  /// A function with its values at the ends of the step, and what makes its zero special.
  struct Crossing {
    PointFunction function;
    double before = 0;
    double after = 0;
    bool singular = false;  ///< Newton's method may fail at the zero.
    std::function<std::optional<PointKind>(const Solution&)> name;
  };
  [[nodiscard]] std::optional<Event> locate_event(const Step& step, const Crossing& crossing) const;
  [[nodiscard]] std::optional<Event> locate_event(const Step& step, Test test) const;
  [[nodiscard]] bool add_by_rank(const Step& step, std::vector<Event>& found) const;

  CurveSolver* solver_;
  Tests tests_;
  std::array<bool, std::tuple_size_v<Tests>>
      has_sign_{};  // Each, once it has been above the noise.
  orbit::Multipliers multipliers_;
  std::optional<Tests> before_;  // One step earlier,
  double before_distance_ = 0;   // this far back.
};

}  // namespace graze::continuation
