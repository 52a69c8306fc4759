// Orbits of stiff models are laid on a coarse mesh from their closed forms.
#include "study/audit/integration.hpp"

#include <gtest/gtest.h>

#include <complex>

#include "model/typed/typed_model.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::study {
namespace {

using ClosedForm = std::function<std::vector<double>(double phase)>;

bool confirms(const model::Model& model, const std::vector<double>& parameters,
              const ClosedForm& solution) {
  constexpr int kIntervals = 16;
  orbit::Orbit orbit{{{}, orbit::kUsualDegree, {orbit::Segment{}}, {}},
                     static_cast<int>(model.states.size()),
                     {},
                     {0},
                     parameters};
  for (int k = 0; k < kIntervals; ++k) orbit.mesh.fractions.push_back(1.0 * k / kIntervals);
  const model::Buffer phases = node_phases(orbit);
  for (int c = 0; c < orbit.states; ++c) {
    for (const double phase : phases) orbit.values.push_back(solution(phase)[c]);
  }
  simulation::VectorField field(model, false);
  return is_a_motion(field, orbit, parameters, [] {});
}

// A slow mode and a fast one.
model::Model two_modes() {
  return model::build_model(
      {"1",
       {{"x", "v"}, {"v", "cos(t) - 2*x - 0.1*v"}, {"y", "u"}, {"u", "cos(t) - k*y - c*u"}},
       {},
       {"k", "c"}});
}

ClosedForm responses(double k, double c, double slow_factor, double fast_factor) {
  return [=](double phase) {
    const std::complex<double> x = std::polar(slow_factor, phase) / std::complex(1.0, 0.1);
    const std::complex<double> y = std::polar(fast_factor, phase) / std::complex(k - 1, c);
    return std::vector{x.real(), -x.imag(), y.real(), -y.imag()};
  };
}

TEST(StiffAudit, TellsTheOrbitOfAStiffModeFromOneThatIsSlightlyWrong) {
  for (const double k : {1e2, 1e6, 1e12}) {
    // Overdamped, lightly damped, and unstable.
    for (const double c : {0.02 * k, 0.06 * std::sqrt(k), -0.06 * std::sqrt(k)}) {
      EXPECT_TRUE(confirms(two_modes(), {k, c}, responses(k, c, 1, 1))) << k << ' ' << c;
      EXPECT_FALSE(confirms(two_modes(), {k, c}, responses(k, c, 1.01, 1))) << k << ' ' << c;
      EXPECT_FALSE(confirms(two_modes(), {k, c}, responses(k, c, 1, 1.01))) << k << ' ' << c;
    }
  }
}

TEST(StiffAudit, MeasuresAModeAgainstItsKindred) {
  model::Model model = two_modes();
  model.kindred = {{0, 2}, {1, 3}};
  EXPECT_TRUE(confirms(model, {1e6, 2e4}, responses(1e6, 2e4, 1, 1.01)));
  EXPECT_FALSE(confirms(model, {1e6, 2e4}, responses(1e6, 2e4, 1, 1e3)));
}

// Prothero and Robinson's equation, made nonlinear.
TEST(StiffAudit, FollowsANonlinearState) {
  const model::Model model =
      model::build_model({"1", {{"x", "cos(t) - k*(x^3 - (2 + sin(t))^3)"}}, {}, {"k"}});
  for (const double k : {1.0, 1e4, 1e9}) {
    EXPECT_TRUE(confirms(model, {k}, [](double t) { return std::vector{2 + std::sin(t)}; })) << k;
    EXPECT_FALSE(confirms(model, {k}, [](double t) { return std::vector{2.001 + std::sin(t)}; }));
  }
}

TEST(StiffAudit, SeesWhetherAStiffModelIsForced) {
  const model::Model model =
      model::build_model({"1", {{"x", "A*cos(t) - x"}, {"y", "k*(x - y - y^3)"}}, {}, {"A", "k"}});
  simulation::VectorField field(model, false);
  const std::vector<double> state = {1, 2};
  EXPECT_TRUE(is_autonomous(field, state, std::vector{0.0, 1e12}));
  EXPECT_FALSE(is_autonomous(field, state, std::vector{1e-3, 1e12}));
}

}  // namespace
}  // namespace graze::study
