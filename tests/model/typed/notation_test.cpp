// Equations as people write them.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "expression/calculus.hpp"
#include "model/stops.hpp"
#include "model/typed/typed_text.hpp"

namespace graze::model {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsNan;
using ::testing::Pointwise;

std::vector<double> smoothed_rates(const std::string& text, const std::vector<double>& states,
                                   const std::vector<double>& parameters = {}) {
  const Model model = build_model(typed_from(text));
  EXPECT_EQ(model.states.size(), states.size());
  return evaluate(choose_variant(model.rates, false), {states, parameters, 0.4, {}});
}

TEST(Notation, EverySpellingOfDuffingsEquationGivesTheSameRates) {
  const std::vector<double> expected = {0.3, std::cos(0.4) - 0.1 * 0.3 - std::pow(0.7, 3)};
  for (const std::string text :
       {"W;W c;x'':cos(W*t) - c*x' - x^3", "W;W c;x':v;v':cos(W*t) - c*v - x^3",
        "W;W c;dx/dt:v;dv/dt:cos(W*t) - c*dx/dt - x^3", "W;W c;x:v;v:cos(W*t) - c*x' - x^3",
        "W;W c;d2x/dt2:cos(W*t) - c*dx / dt - x^3", "W;W c;d^2 x/dt^2:cos(W*t) - x'*c - x^3",
        "Ω;Ω ζ₁;d²θ/dt²:cos(Ω·t) − ζ₁×θ′ – θ³", "Ω;Omega μ;x″:cos(\u2126*t) - \u00B5*x’ - x**3",
        "Omega;Ω c;x\":−x³ + cos(Omega*t + 2*π) - c*x'"}) {
    EXPECT_THAT(smoothed_rates(text, {0.7, 0.3}, {2, 0.1}), Pointwise(DoubleNear(1e-14), expected))
        << text;
  }
}

TEST(Notation, LowerDerivativesAreStatesAndHigherOnesCanBeUsed) {
  const std::string text = "1;;y'':-x''' - y;x''':cos(t) - x''";
  EXPECT_THAT(build_model(typed_from(text)).states, ElementsAre("y", "y'", "x", "x'", "x''"));
  const double jerk = std::cos(0.4) - 5;
  EXPECT_THAT(smoothed_rates(text, {1, 2, 3, 4, 5}), ElementsAre(2, -jerk - 1, 4, 5, jerk));
}

TEST(Notation, AModelsOwnNamesKeepTheirMeaning) {
  EXPECT_THAT(smoothed_rates("1;dx dt ln peak;x:cos(t) + dx/dt + ln*ln(peak)", {9}, {6, 3, 2, 5}),
              ElementsAre(std::cos(0.4) + 2 + 2 * std::log(5)));
  EXPECT_THAT(smoothed_rates("1;ω omega;x:cos(t) + ω/omega", {9}, {6, 3}),
              ElementsAre(std::cos(0.4) + 2));
}

TEST(Notation, OtherNamesOfFunctions) {
  EXPECT_EQ(smoothed_rates("1;;x:cos(t) + sgn(x) + 3*heaviside(x - 1) + arctan(x)", {0.9}, {1}),
            smoothed_rates("1;;x:cos(t) + sign(x) + 3*step(x - 1) + atan(x)", {0.9}, {1}));
}

TEST(Notation, ConstantValues) {
  EXPECT_EQ(constant_value("1/20"), 0.05);
  EXPECT_EQ(constant_value("−π/4"), -std::numbers::pi / 4);
  for (const char* text : {"t", "x", "1/0", "cos(t)"})
    EXPECT_THROW(constant_value(text), TypedModelError) << text;
}

TEST(Stops, LieWhereTheFirstStateAloneMeetsASurface) {
  const Model model = build_model(
      typed_from("1;d;x'':cos(t) - max(x/d - 3, 0) - outside(x/4 - 1) - sign(x') - step(x - x')"));
  EXPECT_THAT(
      stop_positions(model, std::array{0.5, 2.0}),
      testing::UnorderedElementsAre(1.5, 8, 0, IsNan(), IsNan(), IsNan(), IsNan(), IsNan()));
}

}  // namespace
}  // namespace graze::model
