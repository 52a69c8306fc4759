// Finds single points of one curve. It knows the curve's defining system: which variations the
// orbit carries, and the equations that normalise them.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "continuation/curve.hpp"
#include "continuation/engine.hpp"
#include "continuation/point.hpp"
#include "orbit/resampler.hpp"

namespace graze::continuation {

/// A free parameter.
struct Range {
  int parameter = 0;
  double low = 0;  ///< The window in which the curve is wanted.
  double high = 0;
  double search_low = low;  ///< It is followed this far, in case it comes back.
  double search_high = high;
  bool cuts = true;  ///< Otherwise the window only sets the scale, and all that is found is wanted.

  [[nodiscard]] bool contains(double value) const {
    return !cuts || (value >= low && value <= high);
  }
};

// The equation that picks one point of the curve. Each holds at the guess, and the tangent points
// to where its quantity grows.

/// No equation: the ranges are one too few for a curve, so the solution is isolated.
struct Isolated {};
struct FixedParameter {
  int k = 0;  ///< Among the free ones.
};
/// From the start of one segment to that of a later one.
struct FixedDuration {
  int from = 0;
  int to = 0;
};
struct Hyperplane {
  orbit::Vector normal;
};
using Closure = std::variant<Isolated, FixedParameter, FixedDuration, Hyperplane>;

class CurveSolver {
 public:
  /// `seed` sets the span, the fixed parameters and the size below which states count as small.
  CurveSolver(Engine& engine, CurveKind kind, std::vector<Range> ranges, const orbit::Orbit& seed);

  [[nodiscard]] Engine& engine() const { return *engine_; }
  [[nodiscard]] orbit::Equations& equations() const { return *equations_; }
  [[nodiscard]] CurveKind kind() const { return kind_; }
  /// Those given, after the extra parameter if the curve needs it. The last is the leading one.
  [[nodiscard]] const std::vector<Range>& ranges() const { return ranges_; }
  [[nodiscard]] int leading() const { return static_cast<int>(ranges_.size()) - 1; }
  [[nodiscard]] int first_given() const {
    return free()[0] == orbit::extra_parameter(engine_->model()) ? 1 : 0;
  }
  [[nodiscard]] const std::vector<int>& free() const { return equations_->formulation().free; }
  [[nodiscard]] bool exact() const { return equations_->formulation().exact; }

  struct Effort {
    double tolerance = 1;  ///< Newton's; the settings may tighten it.
    int max_iterations = 8;
    bool rough = false;  ///< The guess may be far off.
  };

  /// Newton's method on the mesh of the guess.
  std::optional<Point> correct(orbit::Orbit guess, const Closure& closure, Effort effort);
  std::optional<Point> correct(orbit::Orbit guess, const Closure& closure) {
    return correct(std::move(guess), closure, {});
  }
  /// Judges the mesh and the switching of the point that `correct` has just returned.
  void survey(Point& point) const;
  /// Corrects, and adapts the mesh until it meets the tolerance.
  std::optional<Point> settle(orbit::Orbit guess, const Closure& closure, Effort effort);
  std::optional<Point> settle(orbit::Orbit guess, const Closure& closure) {
    return settle(std::move(guess), closure, {});
  }
  /// The same point, as corrected and surveyed on a new mesh with the ties that it deserves.
  std::optional<Point> remesh(const Point& point, const Closure& closure);

  /// The point at an orbit that is known to lie on the curve, even at a fold.
  std::optional<Point> resume(const orbit::Orbit& orbit);
  /// At an orbit on the curve where the Jacobian with the leading parameter fixed is singular, its
  /// null vector, of length 1.
  orbit::Vector null_direction(const orbit::Orbit& orbit);

  /// A new mesh for a surveyed point, over its own span unless another is given.
  [[nodiscard]] orbit::Resampler resample(const Point& point,
                                          const std::vector<orbit::Anchor>& anchors,
                                          std::optional<orbit::Span> span = {}) const;
  [[nodiscard]] std::vector<orbit::Anchor> deserved_anchors(const Point& point) const;
  [[nodiscard]] Metric metric_at(const orbit::Orbit& orbit) const;
  /// On a grazing locus, where the orbit touches.
  [[nodiscard]] std::optional<orbit::Touch> touch(const orbit::Orbit& orbit) const;

  /// Gives states that are zero at the seed the size that they will reach along the curve.
  /// True if there are such states; then earlier points have the wrong metric.
  bool learn_sizes(const Point& start);
  /// False if the unfolding of a branch point is not zero, so that the orbit is not the model's.
  [[nodiscard]] bool is_genuine(const Point& point) const;
  /// Whether a point lies within the windows, or no further outside than a step of `margin`.
  [[nodiscard]] bool wants(const Point& point, double margin = 0) const;
  /// How many times its size at the seed the orbit has become.
  [[nodiscard]] double growth(const Point& point) const;
  /// Whether the last failure was for want of more intervals than are allowed.
  [[nodiscard]] bool mesh_is_full() const { return mesh_is_full_; }
  [[nodiscard]] int most_intervals() const;
  [[nodiscard]] double mesh_tolerance() const;

 private:
  /// Solves, without moving the orbit, with the leading parameter fixed: for the tangent, or for an
  /// arbitrary right-hand side.
  orbit::Vector linear_response(const orbit::Orbit& orbit, bool tangent);
  [[nodiscard]] orbit::Constraints constraints(const orbit::Orbit& guess, const Metric& metric,
                                               const Closure& closure) const;

  Engine* engine_;
  CurveKind kind_;
  std::vector<Range> ranges_;
  orbit::Equations* equations_ = nullptr;
  std::vector<double> floors_;  // Of the states' scales.
  std::vector<bool> zero_at_seed_;
  bool mesh_is_full_ = false;
};

/// The orbit as a curve keeps it: without variations and hidden parameters.
orbit::Orbit plain(const model::Model& model, const orbit::Orbit& orbit);
/// A plain orbit with the hidden parameters added.
orbit::Orbit with_hidden_parameters(const model::Model& model, orbit::Orbit orbit);

}  // namespace graze::continuation
