// Special points that are known in closed form: each model is autonomous in the states that
// bifurcate, and has one more state that takes the forcing.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "continuation/start/side_branches.hpp"
#include "continuation/typed_fixture.hpp"

namespace graze::continuation {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

const model::NamedText kForced{"f", "cos(t) - f"};

// a = u^3 - 3 d^2 u turns at u = +-d.
TEST(EventDetection, APairOfFoldsIsFoundHoweverClose) {
  for (const double d : {0.3, 0.03, 0.003}) {
    const TypedBranch cubic(
        {"1", {{"z", "0.1*(a - u^3 + 3*d^2*u)"}, kForced}, {{"u", "z - 0.5"}}, {"a", "d"}}, {-1, d},
        1.3, {-0.5});
    EXPECT_THAT(places_of(cubic.path, PointKind::fold),
                ElementsAre(DoubleNear(2 * d * d * d, 1e-11), DoubleNear(-2 * d * d * d, 1e-11)));
  }
}

// The eigenvalues g +- 0.3 i cross the imaginary axis where g = 0.
TEST(EventDetection, APairOfTorusPointsWithinOneUsualStepIsFoundWhereverItLies) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const double middle = std::uniform_real_distribution(1.1, 1.9)(random);
    const double half = std::pow(10, std::uniform_real_distribution(-3.5, -2.0)(random));
    const TypedBranch pair({"1",
                            {{"x", "g*x - 0.3*y + f"}, {"y", "0.3*x + g*y"}, kForced},
                            {{"g", "h^2 - (a - m)^2"}},
                            {"a", "m", "h"}},
                           {1, middle, half}, 2);
    EXPECT_THAT(places_of(pair.path, PointKind::torus),
                ElementsAre(DoubleNear(middle - half, 1e-8), DoubleNear(middle + half, 1e-8)));
  }
}

TEST(EventDetection, ANeutralSaddleIsNoTorusPoint) {
  const TypedBranch saddle({"1", {{"x", "a*x + f"}, {"y", "f - 0.2*y"}, kForced}, {}, {"a"}}, {0.1},
                           0.3);
  for (const CurvePoint& point : saddle.path.points) EXPECT_FALSE(point.special);
  EXPECT_EQ(saddle.path.points.back().coordinates[0], 0.3);
}

// In a frame that turns once in two periods, the system is diag(a - 1, -1).
TEST(EventDetection, APeriodDoublingIsWhereAMultiplierPassesMinusOne) {
  const TypedBranch turning({"1",
                             {{"x", "(a/2 - 1 + a/2*cos(t))*x + (a/2*sin(t) - 0.5)*y + f"},
                              {"y", "(a/2*sin(t) + 0.5)*x + (a/2 - 1 - a/2*cos(t))*y"},
                              kForced},
                             {},
                             {"a"}},
                            {0.5}, 1.4);
  EXPECT_THAT(places_of(turning.path, PointKind::period_doubling),
              ElementsAre(DoubleNear(1, 1e-9)));
  EXPECT_THAT(places_of(turning.path, PointKind::branch_point), IsEmpty());
}

// z = 0 crosses a = s z + z^2, which has a fold at a = -s^2 / 4.
TEST(EventDetection, BothHalvesOfATranscriticalBranchAreTracedHoweverShallow) {
  for (const double s : {1.0, 0.1, 0.01}) {
    TypedBranch trivial({"1", {{"z", "z*(a - s*z - z^2)"}, kForced}, {}, {"a", "s"}}, {-0.5, s},
                        0.5);
    const auto crossing = special_points(trivial.path, PointKind::branch_point);
    ASSERT_EQ(crossing.size(), 1);
    std::vector<double> ends;
    std::vector<double> folds;
    for (const Path& half : trace_side_branches(trivial.engine, trivial.vary,
                                                PointKind::branch_point, *crossing[0].orbit)) {
      ends.push_back(half.points.back().orbit->values[0]);
      for (const double place : places_of(half, PointKind::fold)) folds.push_back(place);
    }
    const double root = std::sqrt(s * s / 4 + 0.5);
    EXPECT_THAT(ends, ::testing::UnorderedElementsAre(DoubleNear(-s / 2 - root, 1e-8),
                                                      DoubleNear(-s / 2 + root, 1e-8)))
        << s;
    EXPECT_THAT(folds, ElementsAre(DoubleNear(-s * s / 4, 1e-10))) << s;
  }
}

}  // namespace
}  // namespace graze::continuation
