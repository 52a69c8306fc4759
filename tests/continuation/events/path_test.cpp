#include "continuation/events/path.hpp"

#include <gtest/gtest.h>

#include <array>

#include "beam/impacting_beam.hpp"
#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"

namespace graze::continuation {
namespace {

// A special point is solved for with its null vector, as further states.
TEST(CurvePoints, KeepTheModelsStatesAlone) {
  const model::Model beam = beam::impacting_beam();
  Engine engine(beam);
  engine.settings.keep_states = true;
  const Range vary{beam.find_parameter("Omega").value(), 0.5, 3};
  std::vector<double> parameters = beam.default_parameters();
  parameters[beam.find_parameter("I").value()] = 0.2;
  parameters[vary.parameter] = vary.low;
  const auto first = orbit_from_rest(engine, vary, parameters, std::array{0.0, 0.0});
  int special = 0;
  const Path branch = trace_branch(engine, vary, first.value()).value();
  for (const CurvePoint& point : branch.points) {
    special += point.special ? 1 : 0;
    ASSERT_EQ(point.states.size(), 2);
    for (const std::vector<double>& state : point.states) EXPECT_EQ(state.size(), 2);
  }
  EXPECT_GT(special, 0);
}

}  // namespace
}  // namespace graze::continuation
