// What makes a kind of curve: the equations that it adds to those of a periodic orbit, how it is
// started, and what is looked for along it. Each kind is one class in continuation/systems.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "continuation/controls.hpp"
#include "continuation/curve.hpp"
#include "continuation/newton/closure.hpp"
#include "continuation/newton/solution.hpp"
#include "continuation/range.hpp"

namespace graze::continuation {

class CurveSolver;

/// Functions along a curve that change sign at its special points. None depends on the mesh.
enum Test : std::uint8_t {
  kTurn,      ///< The slope of the leading parameter.
  kPlusOne,   ///< Has the sign of det(P - I), for the map P over the span.
  kMinusOne,  ///< Has the sign of det(P + I).
  kUnitPair,  ///< Has the sign of the product of mu_i mu_j - 1 over all pairs of P's eigenvalues.
  /// The same times the squared distance between the nearest two complex pairs. It has no zeros of
  /// its own, but dips before they collide, which is where one may leave the unit circle for a
  /// short way.
  kCollision,
  kRise,  ///< The slope of the output whose peaks are sought, or 0.
  kTestCount,
};
using Tests = std::array<double, kTestCount>;

/// A located zero of a test function, and the ends of the step that holds it.
struct TestZero {
  Test test;
  const Solution& before;
  const Solution& at;
  const Solution& after;
  bool pitchfork = false;  ///< The curve turns here because it crosses another.
};

/// For Newton's method.
struct Effort {
  double tolerance = 1;  ///< The settings may tighten it.
  int max_iterations = kNewton.iterations;
  bool rough = false;           ///< The guess may be far off.
  bool only_if_linear = false;  ///< As in Corrector::Options.
};

/// It has no state, so one object serves every curve of its kind.
class DefiningSystem {
 public:
  virtual ~DefiningSystem() = default;

  [[nodiscard]] virtual CurveKind kind() const = 0;
  /// What each point of a locus is.
  [[nodiscard]] virtual std::optional<PointKind> locus_of() const { return std::nullopt; }
  /// For such a point, whether the real multiplier on the span's unit circle is -1 rather than +1.
  [[nodiscard]] virtual bool flips() const { return false; }

  [[nodiscard]] virtual const orbit::Variation* variation() const { return nullptr; }
  /// The range of the extra `parameter`, if that is an unknown.
  [[nodiscard]] virtual std::optional<Range> extra_range(int /*parameter*/) const {
    return std::nullopt;
  }
  /// Where the orbit is held on a surface.
  [[nodiscard]] virtual std::optional<orbit::Touch> touch(orbit::Equations& /*equations*/,
                                                          const orbit::Orbit& /*orbit*/) const {
    return std::nullopt;
  }
  /// The linear equations that normalise the variations near `guess`.
  [[nodiscard]] virtual std::vector<orbit::Row> normalising_rows(const orbit::Orbit& /*guess*/,
                                                                 const Metric& /*metric*/) const {
    return {};
  }
  /// Makes the variations of a guess as those rows would have them at `reference`. Left free,
  /// extrapolation would make them drift without bound.
  virtual void normalise(const CurveSolver& /*solver*/, orbit::Orbit& /*guess*/,
                         const orbit::Orbit& /*reference*/) const {}
  /// False if a solution of this system is not an orbit of the model.
  [[nodiscard]] virtual bool is_genuine(const CurveSolver& /*solver*/,
                                        const Solution& /*point*/) const {
    return true;
  }

  /// As CurveSolver::correct. Unless a system says otherwise, all its equations are those of
  /// collocation, and one solve will do.
  [[nodiscard]] virtual std::optional<Solution> correct(CurveSolver& solver, orbit::Orbit guess,
                                                        const Closure& closure,
                                                        const Effort& effort) const;

  /// The assessed solution at an orbit that lies on the curve. `seed` has its hidden parameters and
  /// no variations. The tangent points to greater values of the leading parameter.
  [[nodiscard]] virtual std::optional<Solution> start(CurveSolver& solver,
                                                      const orbit::Orbit& seed) const = 0;

  /// The first so many tests apply.
  [[nodiscard]] virtual int test_count() const { return kTurn + 1; }
  [[nodiscard]] virtual Tests tests(const Solution& point) const {
    return {point.slope(point.metric.layout().free - 1)};
  }
  /// None if the zero is no special point.
  [[nodiscard]] virtual std::optional<PointKind> name(const CurveSolver& /*solver*/,
                                                      const TestZero& /*zero*/) const {
    return std::nullopt;
  }
  /// Whether the curve has a `junction` where its leading parameter turns.
  [[nodiscard]] virtual bool ends_at_turns() const { return false; }
  /// Whether it has one at a point from which only very short steps are left.
  [[nodiscard]] virtual bool ends_at(const CurveSolver& /*solver*/,
                                     const Solution& /*point*/) const {
    return false;
  }
};

}  // namespace graze::continuation
