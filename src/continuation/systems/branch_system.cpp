// Periodic orbits in one parameter.
#include "continuation/systems/catalogue.hpp"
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

  [[nodiscard]] int test_count() const override { return kTestCount; }
  [[nodiscard]] Tests tests(const Solution& point) const override {
    Tests all = multiplier_tests(point.multipliers);
    all[kTurn] = DefiningSystem::tests(point)[kTurn];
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
