// Every point of a traced locus against the same point located by shooting or in closed form.
#include <gmock/gmock.h>

#include "continuation/beam_fixture.hpp"
#include "continuation/start/locus.hpp"
#include "support/planar_shooting.hpp"

namespace graze::continuation {
namespace {

using std::numbers::pi;

// The locus through the branch's first such point. It must run from one end of `second` to the
// other.
Path whole_locus(Engine& engine, const Path& branch, PointKind kind, const Range& second) {
  const orbit::Orbit seed = *special_points(branch, kind).at(0).orbit;
  const Path locus = trace_locus(engine, kind, {branch.ranges[0], second}, seed, {}).value();
  EXPECT_EQ(point_of(locus.kind), kind);
  EXPECT_GE(locus.points.size(), 8);
  EXPECT_EQ(locus.points.front().orbit->parameters[second.parameter], second.low);
  EXPECT_EQ(locus.points.back().orbit->parameters[second.parameter], second.high);
  return locus;
}

State start_of(const CurvePoint& point) {
  const std::vector<double> x = orbit::state_at(*point.orbit, 0);
  return {x[0], x[1]};
}

TEST(Loci, PeriodDoublingsOfTheEscapeEquationAreThoseOfShooting) {
  TypedBranch escape({"w", {{"x", "v"}, {"v", "A*sin(w*t) - 0.1*v - x + x^2"}}, {}, {"A", "w"}},
                     {0.01, 0.85}, 0.2);
  const Path locus =
      whole_locus(escape.engine, escape.path, PointKind::period_doubling, {1, 0.8, 0.9});
  for (const CurvePoint& point : locus.points) {
    const double w = point.orbit->parameters[1];
    const auto test = [&](double a) {
      const auto [trace, determinant] = support::shoot(
          [&](double t, double x, double v) { return a * std::sin(w * t) - 0.1 * v - x + x * x; },
          2 * pi / w, start_of(point));
      return 1 + trace + determinant;
    };
    EXPECT_NEAR(point.orbit->parameters[0], support::zero_near(test, point.orbit->parameters[0]),
                2e-8);
  }
}

TEST(Loci, TorusPointsOfVanDerPolsOscillatorAreThoseOfShooting) {
  TypedBranch forced({"w", {{"x", "v"}, {"v", "A*cos(w*t) + 0.3*(1 - x^2)*v - x"}}, {}, {"w", "A"}},
                     {1, 0.9}, 1.7, {0, 0});
  const Path locus = whole_locus(forced.engine, forced.path, PointKind::torus, {1, 0.7, 1.3});
  for (const CurvePoint& point : locus.points) {
    const double a = point.orbit->parameters[1];
    const auto test = [&](double w) {
      const auto [trace, determinant] =
          support::shoot([&](double t, double x,
                             double v) { return a * std::cos(w * t) + 0.3 * (1 - x * x) * v - x; },
                         2 * pi / w, start_of(point));
      EXPECT_LT(std::abs(trace), 2);
      return determinant - 1;
    };
    EXPECT_NEAR(point.orbit->parameters[0], support::zero_near(test, point.orbit->parameters[0]),
                2e-8);
  }
}

using BeamLoci = BeamFixture;

// Up to grazing the beam is linear: I^2 w^4 = (1 - w^2)^2 + (2 xi w)^2.
TEST_F(BeamLoci, GrazingPointsAreWhereTheLinearResponseReachesTheStop) {
  const Path locus = whole_locus(engine, response({.log10_p = model::kInfinity}),
                                 PointKind::grazing, {forcing.parameter, 0.08, 0.5});
  for (const CurvePoint& point : locus.points) {
    const Beam beam = Beam::from(point.orbit->parameters);
    const double lead = 1 - beam.forcing * beam.forcing;
    const double half = (1 - 2 * beam.xi * beam.xi) / lead;
    EXPECT_NEAR(beam.omega, std::sqrt(half - std::sqrt(half * half - 1 / lead)), 1e-9);
  }
}

}  // namespace
}  // namespace graze::continuation
