#include "orbit/adaptation/mesh_design.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>
#include <random>

#include "expression/invariant.hpp"
#include "orbit/adaptation/controls.hpp"
#include "orbit/adaptation/sampled_orbit.hpp"

namespace graze::orbit {
namespace {

using std::numbers::pi;

model::Buffer points_of(const Frame& frame) {
  return mesh_phases({frame.mesh, 0, {}, frame.starts, {}});
}

double length_at(const model::Buffer& points, double phase) {
  const int j = place_of(points, phase).interval;
  return points[j + 1] - points[j];
}

TEST(MeshDesign, SpreadsTheErrorEvenly) {
  const Orbit orbit = sampled(uniform_frame({}, kUsualDegree, 256), circle);
  const auto coarseness_at = [](double phase) { return 1.2 + 0.6 * std::sin(phase); };
  const double old_length = 2 * pi / 256;
  model::Buffer coarseness(256);
  for (int j = 0; j < 256; ++j) coarseness[j] = coarseness_at((j + 0.5) * old_length);

  const auto points =
      points_of(MeshDesigner(orbit, coarseness, {}, false, 1e-8).design(breakpoints_of(orbit), {}));
  EXPECT_NEAR(points.size() - 1.0, 256 * 1.2 / kMesh.target_coarseness, model::kLanes);
  for (std::size_t j = 0; j + 1 < points.size(); ++j) {
    const double predicted =
        coarseness_at((points[j] + points[j + 1]) / 2) * (points[j + 1] - points[j]) / old_length;
    EXPECT_NEAR(predicted, kMesh.target_coarseness, 0.03);
  }
}

TEST(MeshDesign, ASegmentOfNoLengthGetsOneInterval) {
  const Orbit orbit = sampled(uniform_frame({}, kUsualDegree, 8), circle);
  const model::Buffer coarseness(8, 1.0);
  const Frame frame =
      MeshDesigner(orbit, coarseness, {}, false, 1e-8).design({{{}, 0}, {{}, 1}, {{}, 1}}, {});
  const int first = frame.mesh.segments[1].first;
  EXPECT_EQ(frame.mesh.end_of(1), first + 1);
  EXPECT_EQ(frame.mesh.fractions[first], 0);
}

TEST(MeshDesign, RefiningKeepsEveryPointAndHalvesWhatIsTooCoarse) {
  const Frame frame = uniform_frame({}, kUsualDegree, 32);
  const Orbit orbit = sampled(frame, circle);
  model::Buffer coarseness(32, 0.1);
  coarseness[5] = coarseness[20] = 1.5;
  const auto before = points_of(frame);
  const auto after = points_of(MeshDesigner(orbit, coarseness, {}, false, 1e-8).refine());
  EXPECT_EQ(after.size(), before.size() + model::kLanes);
  for (const double point : before) {
    EXPECT_TRUE(
        std::ranges::any_of(after, [&](double kept) { return std::abs(kept - point) < 1e-14; }));
  }
  for (const int j : {5, 20}) EXPECT_NEAR(length_at(after, before[j] + 0.01), pi / 32, 1e-14);
}

TEST(MeshDesign, ResolvesALayerThatFallsBetweenTheNodesAtALogarithmicCost) {
  const model::Model model = two_stops();
  Equations equations(model, {});
  const model::Buffer coarseness(16, kMesh.target_coarseness);
  std::vector<int> intervals;
  for (const double log10_p : {3.0, 6.0}) {
    const Orbit orbit = sampled(uniform_frame({}, kUsualDegree, 16), circle, log10_p);
    const std::vector<Encounter> encounters = find_encounters(equations, orbit);
    const MeshDesigner designer(orbit, coarseness, encounters, false, 1e-8);
    EXPECT_GT(designer.worst_coarseness(), 10);

    const Frame frame = designer.design(choose_breakpoints(orbit, encounters, false, 1e-8), {});
    ASSERT_EQ(frame.starts.size(), 4);
    // cos(phase) = +-1/2, where the level has the slope p sin(pi / 3).
    const double width = std::pow(10, -log10_p) / std::sin(pi / 3);
    for (int k = 0; k < 4; ++k) {
      EXPECT_NEAR(frame.starts[k], (k + 1 + (k > 1 ? 1 : 0)) * pi / 3, 1e-8);
      EXPECT_LT(length_at(points_of(frame), frame.starts[k] + width / 2), 2 * pi * width);
    }
    intervals.push_back(frame.mesh.intervals());
  }
  EXPECT_LT(intervals[1], 2 * intervals[0]);
}

TEST(MeshDesign, AnyMeshIsOrderedFillsWholePacksAndStartsAtItsBreakpoints) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> uniform;
  const Orbit orbit = sampled(uniform_frame({}, kUsualDegree, 24), circle);
  for (int trial = 0; trial < 200; ++trial) {
    model::Buffer coarseness(24);
    for (double& value : coarseness) value = std::pow(10, 4 * uniform(random) - 3);
    std::vector<Breakpoint> breakpoints;
    for (double phase = uniform(random); phase < 6;) {
      breakpoints.push_back({{EventKind::crossing, 1}, phase});
      phase += 5 * std::pow(1e-7, uniform(random));
    }
    const Frame frame = MeshDesigner(orbit, coarseness, {}, true, 1e-8).design(breakpoints, {});
    const model::Buffer points = points_of(frame);
    EXPECT_EQ(frame.mesh.intervals() % model::kLanes, 0);
    EXPECT_EQ(std::adjacent_find(points.begin(), points.end(), std::greater_equal()), points.end());
    for (std::size_t k = 0; k < breakpoints.size(); ++k) {
      EXPECT_EQ(points[frame.mesh.segments[k].first], breakpoints[k].phase);
      EXPECT_EQ(frame.mesh.segments[k].event, breakpoints[k].event);
    }

    const auto halved = points_of(halved_frame(sampled(frame, circle)));
    ASSERT_EQ(halved.size(), 2 * points.size() - 1);
    for (std::size_t j = 0; j + 1 < points.size(); ++j)
      EXPECT_NEAR(halved[2 * j + 1], (points[j] + points[j + 1]) / 2, 1e-14);
  }
}

TEST(MeshDesign, RefusesErrorEstimatesThatBelongToAnotherMesh) {
  const Orbit orbit = sampled(uniform_frame({}, kUsualDegree, 8), circle);
  EXPECT_THROW(MeshDesigner(orbit, model::Buffer(16, 1.0), {}, true, 1e-8), InvariantError);
}

}  // namespace
}  // namespace graze::orbit
