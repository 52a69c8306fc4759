#include <gmock/gmock.h>

#include <numbers>
#include <random>

#include "orbit/adaptation/sampled_orbit.hpp"

namespace graze::orbit {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

// Odd harmonics, so that half a period describes it.
double odd_wave(int state, double phase) {
  return std::cos(phase + state) + 0.2 * std::sin(3 * phase);
}

TEST(Resampler, KeepsAnOrbitOnAnyMeshPhaseAndSpan) {
  const model::Model model = two_stops();
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const bool half : {false, true}) {
    Equations equations(model, {.half = half});
    const Orbit from = sampled(uniform_frame({1, half}, kUsualDegree, 64), odd_wave);
    for (int trial = 0; trial < 20; ++trial) {
      Frame frame =
          uniform_frame({1 + trial % 3, trial % 6 == 0}, kUsualDegree, 8 + 8 * (trial % 4));
      frame.starts[0] = 20 * uniform(random);
      for (double& fraction : frame.mesh.fractions) fraction = std::pow(fraction, 1.5);
      EXPECT_THAT(Resampler(equations, from, frame).orbit().values,
                  Pointwise(DoubleNear(1e-10), sampled(frame, odd_wave).values));
    }
  }
}

TEST(Resampler, CarriesADirectionAndKeepsItsStartsOnlyWithTheSameSegments) {
  const model::Model model = two_stops();
  Equations equations(model, {});
  const Frame frame = uniform_frame({}, kUsualDegree, 64);
  const Orbit from = sampled(frame, circle);
  Vector direction = sampled(frame, odd_wave).values;
  direction.insert(direction.end(), {7, 9});  // The start, and a free parameter.

  Frame other = uniform_frame({}, kUsualDegree, 24);
  for (const double start : {0.0, 0.3}) {
    other.starts[0] = start;
    Vector expected = sampled(other, odd_wave).values;
    expected.insert(expected.end(), {start == 0 ? 7.0 : 0.0, 9});
    EXPECT_THAT(Resampler(equations, from, other).carry(direction),
                Pointwise(DoubleNear(1e-10), expected));
  }
}

TEST(Resampler, TheSecondHalfOfASymmetricOrbitVisitsTheOtherStop) {
  using std::numbers::pi;
  const model::Model model = two_stops();
  Equations equations(model, {.exact = true, .half = true});
  const std::vector<Breakpoint> visit = {{{EventKind::crossing, 0}, -pi / 3},
                                         {{EventKind::crossing, 0}, pi / 3}};
  const Orbit uniform =
      sampled(uniform_frame({1, true}, kUsualDegree, 16), circle, model::kInfinity);
  Frame frame =
      MeshDesigner(uniform, model::Buffer(16, 0.8), {}, true, 1e-8).design(visit, {1, true});
  assign_modes(equations, uniform, visit, frame);

  const Orbit whole = over_twice_the_span(equations, sampled(frame, circle, model::kInfinity));
  EXPECT_EQ(whole.mesh.span, Span{});
  ASSERT_EQ(whole.mesh.segments.size(), 4);
  for (int k = 0; k < 4; ++k) {
    EXPECT_EQ(whole.mesh.segments[k].event.surface, k / 2);
    EXPECT_EQ(whole.mesh.segments[k].mode, k % 2 == 0 ? Mode().across(k / 2) : Mode());
  }
  EXPECT_THAT(whole.values,
              Pointwise(DoubleNear(1e-11), sampled({whole.mesh, whole.starts}, circle).values));
}

}  // namespace
}  // namespace graze::orbit
