#include "beam/theory/theory.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>

#include "beam/paper_rig.hpp"
#include "beam/theory/galerkin.hpp"
#include "beam/theory/readout.hpp"

namespace graze::beam {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Theory, GivesTheValuesOfThePapersRig) {
  const Theory theory = theory_of(paper_rig());
  EXPECT_NEAR(theory.alpha, 4.9160, 5e-5);
  EXPECT_NEAR(theory.free.frequency(), 8.1915, 5e-5);
  EXPECT_NEAR(theory.tip_loaded.frequency(), 8.3351, 5e-5);
  EXPECT_NEAR(theory.first_frequency, 8.1915, 5e-5);
  EXPECT_NEAR(theory.second_frequency, 194.9, 0.05);
  EXPECT_NEAR(theory.forcing_ratio, 1.008, 5e-4);
  EXPECT_NEAR(theory.grazing_ratio, 2.640, 5e-4);
  EXPECT_NEAR(theory.sensor_ratio, 1.26, 1e-12);
  EXPECT_NEAR(theory.contact_gain, 1.184, 5e-4);
  EXPECT_FALSE(theory.xi);
  EXPECT_THAT(warnings(paper_rig()), IsEmpty());
}

TEST(Shapes, AlphaFollowsThePapersFormulaAndInverts) {
  EXPECT_NEAR(Shapes(0.071 / 0.161).alpha(), 2.5966, 5e-5);
  for (const double stop : {1e-3, 0.2, 0.6, 2.0 / 3, 0.95}) {
    const double alpha = 1 / (1 - (3 - stop) * (3 - stop) * stop / 4) - 1;
    EXPECT_NEAR(Shapes(stop).alpha(), alpha, 1e-11 * alpha);
    EXPECT_NEAR(stop_for_alpha(alpha), stop, 1e-12);
  }
}

TEST(Shapes, ContactStiffnessIsTheBendingEnergy) {
  for (const double stop : {0.3, 0.7, 1.4}) {
    const Shapes shapes(stop);
    EXPECT_NEAR(shapes.contact(stop), 0, 1e-14);
    EXPECT_NEAR(shapes.contact(1), 1, 1e-14);
    const double h = 1e-4;
    double energy = 0;
    for (int i = 0; i < 15000; ++i) {
      const double z = (i + 0.5) * h;
      const double second =
          shapes.contact(z - h / 2) - 2 * shapes.contact(z) + shapes.contact(z + h / 2);
      energy += h * std::pow(4 * second / (h * h), 2);
    }
    EXPECT_NEAR(energy / 3, 1 + shapes.alpha(), 1e-5 * shapes.alpha());
  }
}

TEST(Shapes, ContactGainHoldsOnEitherSideOfTheMass) {
  const Shapes shapes(0.5);
  for (const double z : {0.1, 0.5, 0.8, 1.0, 1.3}) {
    EXPECT_NEAR(shapes.contact_gain(Shapes::free(z)), shapes.contact(z) / Shapes::free(z), 1e-10);
  }
}

// With the mass at the tip, lambda^4 = omega^2 rho A L^4 / EI solves a known equation.
TEST(Galerkin, ConvergesToTheExactModesOfATipMass) {
  Rig rig = paper_rig();
  rig.mass_position = rig.length;
  const double ratio = rig.mass / (rig.mass_per_length() * rig.length);
  const Galerkin terms = galerkin(rig, kConvergedShapeCount);
  for (const int mode : {0, 1, 2}) {
    const double l = rig.length * std::sqrt(2 * std::numbers::pi * terms.frequencies[mode]) *
                     std::pow(rig.mass_per_length() / rig.rigidity(), 0.25);
    EXPECT_NEAR(1 / std::cosh(l) + std::cos(l),
                ratio * l * (std::sin(l) - std::cos(l) * std::tanh(l)), 1e-8);
  }
}

TEST(Galerkin, ConvergesToABareCantileverWhereverTheKnotIs) {
  Rig rig = paper_rig();
  rig.mass = 0;
  const double unit = std::sqrt(rig.rigidity() / rig.mass_per_length()) /
                      (2 * std::numbers::pi * rig.length * rig.length);
  for (const double position : {0.01, 0.08, 0.160999}) {
    rig.mass_position = position;
    const Galerkin terms = galerkin(rig, kConvergedShapeCount);
    EXPECT_NEAR(terms.frequencies[0] / unit, std::pow(1.875104068712, 2), 1e-9);
    EXPECT_NEAR(terms.frequencies[1] / unit, std::pow(4.694091132974, 2), 1e-8);
  }
}

TEST(Galerkin, OneShapeIsTheOneModeModelAndMoreLowerTheFrequency) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> fraction(0.2, 1);
  for (int trial = 0; trial < 20; ++trial) {
    Rig rig = paper_rig();
    rig.mass *= fraction(random);
    rig.mass_position = rig.length * fraction(random);
    rig.damping = 1e-3 * fraction(random);
    const Theory theory = theory_of(rig);
    const Galerkin one = galerkin(rig, 1);
    EXPECT_NEAR(one.mass[0][0] / theory.free.mass, 1, 1e-10);
    EXPECT_NEAR(one.forcing[0] / theory.free.forcing, 1, 1e-10);
    EXPECT_NEAR(one.damping[0][0] / (2 * std::sqrt(one.mass[0][0] * one.stiffness[0][0])),
                theory.xi.value_or(0), 1e-10);
    const double three = galerkin(rig, 3).frequencies[0];
    EXPECT_LT(three, one.frequencies[0]);
    EXPECT_GT(three, theory.first_frequency);
  }
}

TEST(Theory, WarnsOfEachStrainedAssumption) {
  Rig light = paper_rig();
  light.mass = 0.005;
  light.mass_position = 0.08;
  EXPECT_THAT(warnings(light), Contains(HasSubstr("the beam weighs 6.4 times the mass")));
  EXPECT_THAT(warnings(light), Contains(HasSubstr("not the first mode")));
  Rig hard = paper_rig();
  hard.stop_position = 0.12;
  EXPECT_THAT(warnings(hard), Contains(HasSubstr("the second mode")));
  EXPECT_THAT(warnings(hard), Contains(HasSubstr("modal mass changes")));
  Rig wide = paper_rig();
  wide.gap = 0.01;
  EXPECT_THAT(warnings(wide), Contains(HasSubstr("linear beam theory")));
}

TEST(Readout, BendsAboutTheStopInContact) {
  const Readout readout;
  EXPECT_EQ(readout.sensor_amplitude(0.7, 1.26), 0.7);
  EXPECT_NEAR(readout.sensor_amplitude(2, 1.26), 2.184, 5e-4);
  EXPECT_NEAR(readout.sensor_amplitude(2, 1), 2, 1e-14);
  EXPECT_EQ(readout.sensor_amplitude(1.5, 0.2), 1);
  EXPECT_FALSE(readout.units());
}

TEST(Readout, PrefersMeasuredValuesToTheory) {
  Rig rig = paper_rig();
  EXPECT_NEAR(units_of(rig).hertz, 8.1915, 5e-5);
  EXPECT_NEAR(units_of(rig).forcing_mm, 2.640 / 1.008, 2e-3);
  rig.measured.frequency = 7.75;
  rig.measured.gap = 0.85e-3;
  rig.measured.forcing_ratio = 1.5;
  EXPECT_EQ(units_of(rig).hertz, 7.75);
  EXPECT_NEAR(units_of(rig).grazing_mm, 0.85 * 2.640, 5e-4);
  EXPECT_NEAR(units_of(rig).forcing_mm, 0.85 * 2.640 * 2 / 3, 5e-4);
}

}  // namespace
}  // namespace graze::beam
