#pragma once

#include "beam/impacting_beam.hpp"
#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/systems/catalogue.hpp"
#include "continuation/typed_fixture.hpp"
#include "support/beam_truth.hpp"
#include "support/petsc_environment.hpp"

namespace graze::continuation {

using support::Beam;
using support::State;

class BeamFixture : public ::testing::Test {
 protected:
  /// The branch from the low end of the window, with the orbit of every point.
  Path response(Beam beam) {
    engine.settings.keep_orbits = true;
    beam.omega = frequency.low;
    const auto first = orbit_from_rest(engine, frequency, beam.parameters(), std::array{0.0, 0.0});
    return trace_branch(engine, frequency, first.value()).value();
  }

  static State state_of(const orbit::Orbit& orbit, double phase) {
    const std::vector<double> x = orbit::state_at(orbit, phase);
    return {x[0], x[1]};
  }

  model::Model beam_model = graze::beam::impacting_beam();
  Engine engine{beam_model};
  Range frequency{beam_model.find_parameter("Omega").value(), 0.5, 3};
  Range forcing{beam_model.find_parameter("I").value(), 0.04, 0.3};
};

}  // namespace graze::continuation
