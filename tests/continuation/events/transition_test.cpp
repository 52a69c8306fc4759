// The passage of the unsmoothed beam through grazing, against its motion in closed form.
#include "continuation/events/transition.hpp"

#include "continuation/beam_fixture.hpp"

namespace graze::continuation {
namespace {

class Grazing : public BeamFixture {
 protected:
  static int crossings(const orbit::Orbit& orbit) {
    return static_cast<int>(std::count_if(
        orbit.mesh.segments.begin(), orbit.mesh.segments.end(),
        [](const orbit::Segment& s) { return s.event.kind == orbit::EventKind::crossing; }));
  }
};

TEST_F(Grazing, AVisitOpensAtOnePointAndClosesAtTheOther) {
  for (const double nu : {0.0, 1.0}) {
    int passed = 0;
    for (const CurvePoint& point : response({.nu = nu, .log10_p = model::kInfinity}).points) {
      const double amplitude = point.outputs[orbit::kAmplitude];
      if (point.special == PointKind::grazing) {
        ++passed;
        EXPECT_NEAR(amplitude, 1, 1e-9);
        continue;
      }
      EXPECT_EQ(crossings(*point.orbit), passed == 1 ? 2 : 0);
      EXPECT_EQ(amplitude > 1 + 1e-9, passed == 1);
    }
    EXPECT_EQ(passed, 2);
  }
}

// With nu = 1 the force jumps at the stop, and the branch has a corner there.
TEST_F(Grazing, TheFirstOrbitsBeyondItAreMotionsOfTheBeam) {
  int checked = 0;
  for (const CurvePoint& point : response({.log10_p = model::kInfinity}).points) {
    const double depth = point.outputs[orbit::kAmplitude] - 1;
    if (depth < 1e-5 || depth > 1e-2) continue;  // The closed form's search would miss less.
    const Beam beam = Beam::from(point.orbit->parameters);
    const State start = state_of(*point.orbit, 1);
    const State end = beam.flow_exactly(start, 1 / beam.omega, 1 / beam.omega + beam.period());
    const double growth = 1 + std::abs(point.multipliers[0]);
    EXPECT_NEAR(end[0], start[0], 1e-8 * growth);
    EXPECT_NEAR(end[1], start[1], 1e-8 * growth);
    ++checked;
  }
  EXPECT_GE(checked, 6);
}

TEST_F(Grazing, NoTransitionIsOfferedToAnOrbitThatIsLeavingTheSurface) {
  const Path path = response({.nu = 0, .log10_p = model::kInfinity});
  const double touching = places_of(path, PointKind::grazing).at(0);
  orbit::Orbit guess = with_hidden_parameters(beam_model, *path.points[0].orbit);
  guess.parameters[frequency.parameter] = touching - 1e-8;
  CurveSolver solver = branch_solver(engine, frequency, guess);
  Solution near = solver.correct_and_adapt(guess, FixedParameter{0}).value();

  const Transition ahead = find_transition(solver, near, proximities(solver, near)).value();
  EXPECT_NEAR(ahead.curve_point.value().coordinates[0], touching, 1e-10);
  EXPECT_EQ(crossings(ahead.onward.value().orbit), 2);
  near.reverse();
  EXPECT_FALSE(find_transition(solver, near, proximities(solver, near)));
}

}  // namespace
}  // namespace graze::continuation
