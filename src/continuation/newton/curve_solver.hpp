// Finds single points of one curve, each on a mesh that meets the tolerance.
#pragma once

#include <optional>
#include <vector>

#include "continuation/newton/closure.hpp"
#include "continuation/newton/defining_system.hpp"
#include "continuation/newton/engine.hpp"
#include "continuation/newton/hidden_parameters.hpp"
#include "continuation/newton/scales.hpp"
#include "orbit/adaptation/resampler.hpp"

namespace graze::continuation {

class CurveSolver {
 public:
  /// `seed` sets the span, the fixed parameters and the size below which states count as small.
  CurveSolver(Engine& engine, const DefiningSystem& system, std::vector<Range> ranges,
              const orbit::Orbit& seed);

  [[nodiscard]] Engine& engine() const { return *engine_; }
  [[nodiscard]] orbit::Equations& equations() const { return *equations_; }
  [[nodiscard]] const DefiningSystem& system() const { return *system_; }
  [[nodiscard]] CurveKind kind() const { return system_->kind(); }
  /// Those given, after the extra parameter if the curve needs it. The last is the leading one.
  [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }
  [[nodiscard]] int leading() const { return static_cast<int>(ranges_.size()) - 1; }
  [[nodiscard]] int first_given() const {
    return free()[0] == orbit::extra_parameter(engine_->model()) ? 1 : 0;
  }
  [[nodiscard]] const std::vector<int>& free() const { return equations_->formulation().free; }
  [[nodiscard]] bool exact() const { return equations_->formulation().exact; }

  /// Whether orbits are judged by their margins. Encounters will do for a curve whose orbits only
  /// cross surfaces, until it comes near sticking.
  [[nodiscard]] bool minds_margins() const { return minds_margins_; }
  /// From now on. `point` is assessed anew.
  void mind_margins(Solution& point);

  /// For a point at which a test function is read, which is as wrong as the orbit times a large
  /// derivative.
  static constexpr Effort kThorough{kNewton.thorough, kNewton.iterations, false, false};

  /// Newton's method on the mesh of the guess.
  std::optional<Solution> correct(orbit::Orbit guess, const Closure& closure, Effort effort) {
    return system_->correct(*this, std::move(guess), closure, effort);
  }
  std::optional<Solution> correct(orbit::Orbit guess, const Closure& closure) {
    return correct(std::move(guess), closure, {});
  }
  /// Judges the mesh and the switching of the point that `correct` has just returned.
  void assess(Solution& point) const;
  /// Corrects, and adapts the mesh until it meets the tolerance.
  std::optional<Solution> correct_and_adapt(orbit::Orbit guess, const Closure& closure,
                                            Effort effort);
  std::optional<Solution> correct_and_adapt(orbit::Orbit guess, const Closure& closure) {
    return correct_and_adapt(std::move(guess), closure, {});
  }
  /// The same point, as corrected and assessed on a new mesh with the breakpoints that it deserves.
  /// `round` counts the meshes that have been tried for it.
  std::optional<Solution> remesh(const Solution& point, const Closure& closure, int round);

  /// The point at an orbit that is known to lie on the curve, even at a fold.
  std::optional<Solution> resume(const orbit::Orbit& orbit);
  /// At an orbit on the curve where the Jacobian with the leading parameter fixed is singular, its
  /// null vector, of length 1. If there are several, each `choice` gives another mixture of them.
  orbit::Vector null_direction(const orbit::Orbit& orbit, int choice);
  /// Of length 1, in either sense.
  orbit::Vector tangent_at(const orbit::Orbit& orbit);

  /// Those of the span, without moving the orbit.
  orbit::Multipliers multipliers_at(const orbit::Orbit& orbit);

  /// A new mesh for an assessed point, over its own span unless another is given.
  [[nodiscard]] orbit::Frame design(const Solution& point,
                                    const std::vector<orbit::Breakpoint>& breakpoints,
                                    const std::optional<orbit::Span>& span = {}) const;
  /// The point carried to such a mesh.
  [[nodiscard]] orbit::Resampler resample(const Solution& point,
                                          const std::vector<orbit::Breakpoint>& breakpoints,
                                          const std::optional<orbit::Span>& span = {}) const {
    return {*equations_, point.orbit, design(point, breakpoints, span)};
  }
  /// Moves an assessed point, with all that is known of it, to a mesh with the same segments. It is
  /// interpolated, and not corrected.
  void carry(Solution& point, const orbit::Resampler& moved) const;
  [[nodiscard]] std::vector<orbit::Breakpoint> deserved_breakpoints(const Solution& point) const;
  [[nodiscard]] Metric metric_at(const orbit::Orbit& orbit) const {
    return scales_.metric_at(*equations_, ranges_, orbit);
  }
  Scales& scales() { return scales_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }
  /// On a grazing locus, where the orbit touches.
  [[nodiscard]] std::optional<orbit::Touch> touch(const orbit::Orbit& orbit) const {
    return system_->touch(*equations_, orbit);
  }

  /// Whether a point lies within the windows, or no further outside than a step of `margin`.
  [[nodiscard]] bool wants(const Solution& point, double margin = 0) const;
  /// Whether the last failure was for want of more intervals than are allowed.
  [[nodiscard]] bool mesh_is_full() const { return mesh_is_full_; }
  [[nodiscard]] int most_intervals() const;
  /// Sets a caller's own limit on that, and forgets that a mesh was full.
  void limit_intervals(int limit) {
    interval_limit_ = limit;
    mesh_is_full_ = false;
  }
  [[nodiscard]] double mesh_tolerance() const { return engine_->mesh_tolerance(); }
  /// In an invariant subspace such as x = 0, Newton's method leaves rounding errors, which a curve
  /// that starts there would take for the states' sizes. This removes them, but `on_curve` not
  /// where the curve only passes through the subspace.
  void snap_to_zero(Solution& point, bool on_curve) const;

  // The parts of `correct`, for a defining system to build on.

  [[nodiscard]] orbit::Constraints constraints(const orbit::Orbit& guess, const Metric& metric,
                                               const Closure& closure) const;
  [[nodiscard]] double newton_tolerance(const Effort& effort) const;
  /// Corrects the point's orbit, and sets its metric and multipliers. The Jacobian is left
  /// factored, and refers to that orbit. `rows` end with that of `closure`; none are the system's
  /// own.
  bool solve(Solution& point, const orbit::Constraints* rows, const Closure& closure,
             const Effort& effort);
  /// From a tangent of any length. False if it is none.
  bool finish_tangent(Solution& point) const;
  /// The Jacobian at an orbit as it stands. The arguments must outlive its use.
  orbit::LinearSolver& factor_at(const orbit::Orbit& orbit, const Metric& metric,
                                 const orbit::Constraints& rows);

 private:
  /// Changes to equations in which the surfaces that hold this orbit can do so.
  void allow_for(const orbit::Orbit& orbit);
  void judge_switching(Solution& point) const;
  [[nodiscard]] std::vector<orbit::Pin> pins(const orbit::Orbit& guess) const;
  /// With the leading parameter fixed.
  orbit::LinearSolver& factor_at(const orbit::Orbit& orbit, const Metric& metric);

  Engine* engine_;
  const DefiningSystem* system_;
  std::vector<Range> ranges_;
  orbit::Equations* equations_;
  Scales scales_;
  orbit::Constraints held_;  // Those that the last factors refer to.
  bool minds_margins_ = false;
  bool mesh_is_full_ = false;
  int interval_limit_ = engine_->settings.most_intervals;
};

}  // namespace graze::continuation
