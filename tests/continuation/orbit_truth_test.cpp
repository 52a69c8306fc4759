// Computed orbits and multipliers against closed forms and time integration.
#include <algorithm>

#include "continuation/beam_fixture.hpp"
#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {
namespace {

using OrbitTruth = BeamFixture;

// Without any change in contact, the beam is the linear oscillator.
constexpr Beam kLinear{.beta = 0, .alpha = 0, .nu = 0};

std::complex<double> linear_response(const Beam& b) {
  return b.forcing * b.omega * b.omega / std::complex(1 - b.omega * b.omega, 2 * b.xi * b.omega);
}

TEST_F(OrbitTruth, TheLinearOscillatorHasItsClosedFormOrbitsAndMultipliers) {
  const Path path = response(kLinear);
  ASSERT_GT(path.points.size(), 30);
  for (const CurvePoint& curve_point : path.points) {
    const Beam beam = Beam::from(curve_point.orbit->parameters);
    const std::complex<double> z = linear_response(beam);
    EXPECT_FALSE(curve_point.special);
    EXPECT_NEAR(curve_point.outputs[orbit::kAmplitude], std::abs(z), 1e-8 * std::abs(z));
    for (const double phase : {-2.0, 0.1, 1.7, 4.0, 9.0}) {
      EXPECT_NEAR(state_of(*curve_point.orbit, phase)[0], (z * std::polar(1.0, phase)).real(),
                  1e-8 * std::abs(z));
    }
    const auto multiplier =
        std::exp(std::complex(-beam.xi, std::sqrt(1 - beam.xi * beam.xi)) * beam.period());
    EXPECT_NEAR(curve_point.multipliers[0].real(), multiplier.real(), 1e-8);
    EXPECT_NEAR(curve_point.multipliers[0].imag(), std::abs(multiplier.imag()), 1e-8);
  }
}

TEST_F(OrbitTruth, MeshValuesConvergeWithTwiceTheDegreeAndTheRestWithOneMore) {
  Beam beam = kLinear;
  beam.omega = 0.7;
  const std::complex<double> z = linear_response(beam);
  for (const int degree : {1, 2, 3, 4}) {
    // The largest errors at the mesh points, and at all nodes.
    const auto errors = [&](int intervals) {
      const orbit::Frame frame = orbit::uniform_frame({1, false}, degree, intervals);
      const model::Buffer zeros(2 * orbit::field_size(frame.mesh));
      const auto guess = with_hidden_parameters(
          beam_model, {frame.mesh, 2, zeros, frame.starts, beam.parameters()});
      const Solution point =
          branch_solver(engine, frequency, guess).correct(guess, FixedParameter{0}).value();
      const model::Buffer phases = orbit::node_phases(point.orbit);
      std::array<double, 2> largest{};
      for (int node = 0; node < std::ssize(phases); ++node) {
        const double error =
            std::abs(point.orbit.values[node] - (z * std::polar(1.0, phases[node])).real());
        largest = {node < intervals ? std::max(largest[0], error) : largest[0],
                   std::max(largest[1], error)};
      }
      return largest;
    };
    const auto coarse = errors(16);
    const auto fine = errors(32);
    EXPECT_NEAR(std::log2(coarse[0] / fine[0]), 2 * degree, 0.2);
    EXPECT_NEAR(std::log2(coarse[1] / fine[1]), degree + 1, 0.2);
  }
}

TEST_F(OrbitTruth, TimeIntegrationReturnsToEachOrbitAndConfirmsAmplitudeAndMultipliers) {
  constexpr int kSteps = 20000;
  const Path path = response({.log10_p = 1.7});
  for (std::size_t k = 0; k < path.points.size(); k += 6) {
    const CurvePoint& curve_point = path.points[k];
    const Beam beam = Beam::from(curve_point.orbit->parameters);
    const State start = state_of(*curve_point.orbit, 0);
    double largest = 0;
    double divergence = 0;
    const State end = beam.integrate(start, 0, beam.period(), kSteps, [&](const State& x) {
      largest = std::max(largest, std::abs(x[0]));
      divergence -=
          2 * beam.xi * (1 + beam.beta * (1 - beam.free_share(x[0]))) * beam.period() / kSteps;
    });
    const double growth = 1 + std::abs(curve_point.multipliers[0]);
    EXPECT_NEAR(end[0], start[0], 3e-8 * growth * curve_point.outputs[orbit::kAmplitude]);
    EXPECT_NEAR(end[1], start[1], 1e-7 * growth * curve_point.outputs[orbit::kAmplitude]);
    EXPECT_NEAR(largest, curve_point.outputs[orbit::kAmplitude],
                2e-7 * curve_point.outputs[orbit::kAmplitude]);
    // Liouville's formula.
    EXPECT_NEAR((curve_point.multipliers[0] * curve_point.multipliers[1]).real(),
                std::exp(divergence), 1e-8);

    const auto map = [&](const State& x) {
      return beam.integrate(x, 0, beam.period(), kSteps / 2, [](const State&) {});
    };
    const double trace = support::trace_and_determinant(map, start, 1e-6)[0];
    EXPECT_NEAR((curve_point.multipliers[0] + curve_point.multipliers[1]).real(), trace,
                1e-5 * growth);
    if (curve_point.special) continue;
    EXPECT_EQ(unstable_count(curve_point.multipliers) == 0,
              std::abs(trace) < 1 + std::exp(divergence));
  }
}

TEST_F(OrbitTruth, UnsmoothedOrbitsAndMultipliersAgreeWithTheClosedFormPieces) {
  for (const double nu : {0.0, 1.0}) {
    int in_contact = 0;
    for (const CurvePoint& curve_point : response({.nu = nu, .log10_p = model::kInfinity}).points) {
      if (std::abs(curve_point.outputs[orbit::kAmplitude] - 1) < 2e-3)
        continue;  // Differences fail near grazing.
      in_contact += curve_point.outputs[orbit::kAmplitude] > 1 ? 1 : 0;
      const Beam beam = Beam::from(curve_point.orbit->parameters);
      const State start = state_of(*curve_point.orbit, 0);
      const auto map = [&](const State& x) { return beam.flow_exactly(x, 0, beam.period()); };
      const double growth = 1 + std::abs(curve_point.multipliers[0]);
      EXPECT_NEAR(map(start)[0], start[0], 3e-8 * growth * curve_point.outputs[orbit::kAmplitude]);
      EXPECT_NEAR(map(start)[1], start[1], 1e-7 * growth * curve_point.outputs[orbit::kAmplitude]);
      const auto [trace, determinant] = support::trace_and_determinant(map, start, 3e-7);
      EXPECT_NEAR((curve_point.multipliers[0] + curve_point.multipliers[1]).real(), trace,
                  3e-6 * growth);
      EXPECT_NEAR((curve_point.multipliers[0] * curve_point.multipliers[1]).real(), determinant,
                  3e-6 * growth * growth);
    }
    EXPECT_GT(in_contact, 20);
  }
}

TEST_F(OrbitTruth, GrazingIsWhereTheLinearResponseReachesTheStop) {
  const auto found = special_points(response({.log10_p = model::kInfinity}), PointKind::grazing);
  ASSERT_EQ(found.size(), 2);
  for (const CurvePoint& curve_point : found) {
    EXPECT_NEAR(std::abs(linear_response(Beam::from(curve_point.orbit->parameters))), 1, 1e-10);
  }
}

TEST_F(OrbitTruth, AnUnsmoothedOrbitThatPassesAStopWithinASegmentIsRefused) {
  orbit::Orbit guess =
      with_hidden_parameters(beam_model, *response({.log10_p = model::kInfinity}).points[0].orbit);
  CurveSolver solver = branch_solver(engine, frequency, guess);
  for (const double omega : {0.917, 0.9171}) {  // On either side of grazing.
    guess.parameters[frequency.parameter] = omega;
    Solution point = solver.correct(guess, FixedParameter{0}).value();
    solver.assess(point);
    EXPECT_EQ(point.obeys_switches, omega == 0.917);
  }
}

// The folds are from shooting with a Runge-Kutta method of order 8. Low degrees make the errors
// large enough to see.
TEST_F(OrbitTruth, TheTrueErrorOfAFoldIsWithinTenTimesItsEstimate) {
  constexpr std::array kFolds = {0.915263141, 0.908674935, 2.465981783, 1.115486415};
  constexpr double kPrecision = 1e-9;
  int visible = 0;
  for (const int degree : {2, 3, 4, orbit::kUsualDegree}) {
    for (const double tolerance : {1e-4, 1e-6}) {
      engine.settings = {.tolerance = tolerance, .degree = degree};
      const auto folds = special_points(response({}), PointKind::fold);
      ASSERT_EQ(folds.size(), kFolds.size()) << degree;
      for (std::size_t k = 0; k < folds.size(); ++k) {
        const double error = std::abs(folds[k].coordinates[0] - kFolds[k]);
        EXPECT_LE(error, std::max(10 * folds[k].error, kPrecision)) << degree << " " << tolerance;
        EXPECT_LE(error, tolerance);
        visible += error > kPrecision ? 1 : 0;
      }
    }
  }
  EXPECT_GE(visible, 3);
}

TEST_F(OrbitTruth, ANearbyOrbitIsFoundFromAFoldAtAnotherForcing) {
  const CurvePoint fold = special_points(response({}), PointKind::fold)[2];
  Beam beam = Beam::from(fold.orbit->parameters);
  beam.forcing *= 0.99;
  const NearbyOrbit near =
      nearby_orbit(engine, frequency, *fold.orbit, beam.parameters(), 0.02).value();
  beam = Beam::from(near.orbit.parameters);
  EXPECT_EQ(beam.forcing, 0.2 * 0.99);
  EXPECT_LT(beam.omega, fold.coordinates[0]);
  const State start = state_of(near.orbit, 0);
  EXPECT_NEAR(beam.integrate(start, 0, beam.period(), 100000, [](const State&) {})[0], start[0],
              1e-6);
}

}  // namespace
}  // namespace graze::continuation
