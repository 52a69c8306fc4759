// Periodic orbits in one parameter.
#include <cmath>

#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/output_slope.hpp"
#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {
namespace {

class BranchSystem : public DefiningSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::branch; }

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override {
    return solver.resume(seed);
  }

  [[nodiscard]] std::optional<Solution> correct(CurveSolver& solver, orbit::Orbit guess,
                                                const Closure& closure,
                                                const Effort& effort) const override {
    std::optional<Solution> point =
        DefiningSystem::correct(solver, std::move(guess), closure, effort);
    const Settings& settings = solver.engine().settings;
    if (point && settings.peaks && solver.free()[0] == settings.varied) {
      const OutputSlope found =
          output_slope(solver.engine(), point->orbit, solver.free(), point->tangent);
      const double rise = kPeak.test_scale * found.slope / (found.size * point->speed);
      point->rise = std::isfinite(rise) ? rise : 0;
    }
    return point;
  }

  [[nodiscard]] int test_count() const override { return kTestCount; }
  [[nodiscard]] Tests tests(const Solution& point) const override {
    Tests all = multiplier_tests(point.multipliers);
    all[kTurn] = DefiningSystem::tests(point)[kTurn];
    all[kRise] = point.rise;
    return all;
  }

  [[nodiscard]] std::optional<PointKind> name(const CurveSolver& /*solver*/,
                                              const TestZero& zero) const override {
    switch (zero.test) {
      case kTurn:
        return zero.pitchfork ? PointKind::branch_point : PointKind::fold;
      case kPlusOne:
        return PointKind::branch_point;
      case kMinusOne:
        return zero.at.orbit.mesh.span.half ? PointKind::branch_point : PointKind::period_doubling;
      case kRise:
        return PointKind::peak;
      default:
        // A neutral saddle, two real multipliers whose product is 1, is no bifurcation.
        if (torus_angle(zero.at.multipliers) == 0) return std::nullopt;
        return PointKind::torus;
    }
  }
};

}  // namespace

const DefiningSystem& branch_system() {
  static const BranchSystem system;
  return system;
}

}  // namespace graze::continuation
