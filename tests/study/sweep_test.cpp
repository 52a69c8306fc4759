// Random beams at default settings against the same beams with far smaller steps. GRAZE_SWEEP sets
// their number; docs/method.md has the result of a long run.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <cstdlib>
#include <random>

#include "study/studies.hpp"

namespace graze::study {
namespace {

using ::testing::DoubleNear;
using ::testing::IsEmpty;
using ::testing::Pointwise;

int sweep_size() {
  const char* text = std::getenv("GRAZE_SWEEP");
  return text != nullptr ? std::stoi(text) : 60;
}

Beam random_beam(int seed) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * std::ldexp(random(), -32);
  };
  return {between(0.01, 0.1), between(0, 3), between(1, 30), between(0, 2), 1,
          between(0.02, 0.6), between(1, 3)};
}

// The peak lies below the natural frequency in contact.
Study past_the_peak(const Beam& beam) {
  return beam_study(beam, 0.6, 1.3 * std::sqrt(1 + beam.alpha));
}

Diagram compare_with_small_steps(Study study, double step_scale) {
  SCOPED_TRACE(fmt::format("parameters {}", fmt::join(study.parameters, ", ")));
  Diagram usual(study);
  study.step_scale = step_scale;
  const Diagram careful(study);
  EXPECT_EQ(usual.faults.size(), careful.faults.size());
  for (std::size_t k = 0; k < continuation::kPointKindNames.size(); ++k) {
    EXPECT_THAT(usual.at(PointKind(k), kOmega),
                Pointwise(DoubleNear(2e-8), careful.at(PointKind(k), kOmega)))
        << name(PointKind(k));
  }
  return usual;
}

TEST(Sweep, SmoothedBeamsEndWellAndMissNothing) {
  for (int seed = 0; seed < sweep_size(); ++seed) {
    EXPECT_THAT(compare_with_small_steps(past_the_peak(random_beam(seed)), 0.1).faults, IsEmpty())
        << seed;
  }
}

// At the lower grazing point the free acceleration points away from the stop. If the jump in the
// forcing reverses it, no orbit just touches the stop: it stays there for a while.
bool sticks_at_grazing(const Beam& beam) {
  const double half = (1 - 2 * beam.xi * beam.xi) / (1 - beam.forcing * beam.forcing);
  const double square = half - std::sqrt(half * half - 1 / (1 - beam.forcing * beam.forcing));
  return (1 + beam.nu) * (1 - square) > 1;
}

TEST(Sweep, UnsmoothedBeamsEndWellAndMissNothing) {
  int sticking = 0;
  for (int seed = 0; seed < sweep_size(); ++seed) {
    Beam beam = random_beam(seed);
    beam.log10_p = model::kInfinity;
    const Diagram diagram = compare_with_small_steps(past_the_peak(beam), 0.1);
    EXPECT_THAT(diagram.faults, IsEmpty()) << seed;
    sticking += sticks_at_grazing(beam) ? 1 : 0;
  }
  RecordProperty("sticking", sticking);
}

TEST(Sweep, LociInTheForcingAndInTheSmoothingEndWellAndMissNothing) {
  for (int seed = 0; seed < sweep_size() / 4; ++seed) {
    Study study = past_the_peak(random_beam(seed));
    for (const Window& loci : {Window{kForcing, 0.02, 0.6}, Window{kSmoothing, 1, 5}}) {
      study.loci = loci;
      EXPECT_THAT(compare_with_small_steps(study, 0.25).faults, IsEmpty()) << seed;
    }
  }
}

}  // namespace
}  // namespace graze::study
