#include "model/typed/typed_model.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <random>

#include "beam/impacting_beam.hpp"
#include "expression/calculus.hpp"
#include "model/surfaces.hpp"
#include "model/typed/typed_text.hpp"

namespace graze::model {
namespace {

Model built(const std::string& text) { return build_model(typed_from(text)); }

// The rates, with the modes of an exact model set from its surfaces.
std::vector<double> rates_of(const Model& model, const std::vector<double>& states,
                             const std::vector<double>& parameters, double phase) {
  std::vector<double> modes;
  for (const double level : evaluate(plain_surfaces(model), {states, parameters, phase, {}}))
    modes.push_back(level > 0 ? 1 : 0);
  return evaluate(choose_variant(model.rates, model.is_exact(parameters)),
                  {states, parameters, phase, modes});
}

Model oscillator_with(const std::string& force) { return built("1;;x:v+cos(t);v:" + force); }

double force_at(const std::string& force, double x, double log10_p = kInfinity) {
  return rates_of(oscillator_with(force), {x, 0.25}, {log10_p}, 0)[1];
}

TEST(TypedModel, PrecedenceAndFunctions) {
  const double x = 0.6;
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
           {"-x^2", -x * x},
           {"2^3^2", 512},
           {"2**3**2", 512},
           {"2^-x*3", 3 * std::pow(2, -x)},
           {"1-2-x", -1 - x},
           {"8/4/x", 2 / x},
           {"1+2*x^2", 1 + 2 * x * x},
           {"(-x)^3", -x * x * x},
           {"--+x", x},
           {"1.5e-1+.5+2.+010", 12.65},
           {" \tx\r\n* pi ", x * std::numbers::pi},
           {"sin(x)+2*cos(x)+4*tan(x)", std::sin(x) + 2 * std::cos(x) + 4 * std::tan(x)},
           {"asin(x)+2*acos(x)+4*atan(x)", std::asin(x) + 2 * std::acos(x) + 4 * std::atan(x)},
           {"sinh(x)+2*cosh(x)+4*tanh(x)", std::sinh(x) + 2 * std::cosh(x) + 4 * std::tanh(x)},
           {"exp(x)+2*log(x)+4*log10(x)", std::exp(x) + 2 * std::log(x) + 4 * std::log10(x)},
           {"sqrt (x)", std::sqrt(x)},
           {"abs(-2)+max(3,4)*min(5,6)+sign(-7)+step(0)+outside(-2)", 22}}) {
    EXPECT_NEAR(force_at(text, x), value, 1e-14) << text;
  }
}

TEST(TypedModel, KeepsTheOrderOfNamesAndTakesDefinitionsInAnyOrder) {
  const Model model = built("w;log10_p b w a;y:f*step(y);x:a;f=g+1;g=b*cos(w*t)");
  EXPECT_EQ(model.states, (std::vector<std::string>{"y", "x"}));
  EXPECT_EQ(model.find_parameter("a"), 2);
  EXPECT_EQ(model.smoothing_parameter(), 3);
  EXPECT_EQ(rates_of(model, {1, 1}, {2, 5, 7, kInfinity}, 0), (std::vector<double>{3, 7}));
}

TEST(TypedModel, TimeBecomesExactlyThePhase) {
  const double phase = 0.7;
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
           {"w;w;x:cos(w*t)", std::cos(phase)},
           {"w;w;x:sin(2*t*w+w)", std::sin(2 * phase + 0.3)},
           {"w;w;x:sin(x-w*t)", std::sin(2 - phase)},
           {"0.1;;x:cos(0.3*t)", std::cos(3 * phase)},
           {"2*pi/T;T;x:cos(2*pi*t/T)", std::cos(phase)},
           {"w;k;x:cos(a+a);a=t*k^0.5;w=sqrt(k)", std::cos(2 * phase)},
           {"2*w;w;x:sin(w*t)^2", std::sin(phase / 2) * std::sin(phase / 2)}}) {
    EXPECT_EQ(rates_of(built(text), {2}, {0.3}, phase)[0], value) << text;
  }
}

TEST(TypedModel, AParameterThatSetsTheFrequencyMustBePositive) {
  for (const std::string frequency : {"w", "2*pi*w", "2*pi/w"}) {
    const Parameter w = built(fmt::format("{0};w;x:cos({0}*t)", frequency)).parameters[0];
    EXPECT_TRUE(w.lowest == 0 && w.lowest_excluded) << frequency;
  }
  EXPECT_EQ(built("1+w;w;x:cos(t+w*t)").parameters[0].lowest, -kInfinity);
}

TEST(TypedModel, SwitchesAreExactAtInfinityAndLogisticOtherwise) {
  for (const double x : {-1.7, -0.4, 0.1, 1.2}) {
    for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
             {"step(x-1)", x > 1},
             {"outside(x)", std::abs(x) > 1},
             {"abs(x)", std::abs(x)},
             {"sign(x)", x > 0 ? 1 : -1},
             {"max(x,v)", std::max(x, 0.25)},
             {"min(-1,x)", std::min(x, -1.0)},
             {"step(x-1)+2*step(3-3*x)", x > 1 ? 1 : 2},
             {"max(0,x-1)^1.5", std::pow(std::max(0.0, x - 1), 1.5)}}) {
      EXPECT_NEAR(force_at(text, x), value, 1e-15) << text << " at " << x;
      EXPECT_NEAR(force_at(text, x, 4), value, 1e-15) << text << " at " << x;
    }
    EXPECT_NEAR(force_at("step(x-1)", x, 1), 1 / (1 + std::exp(10 - 10 * x)), 1e-15);
  }
}

TEST(TypedModel, HertzContactHasFiniteDerivativesOutOfContact) {
  const Model model = built("1;n;x:cos(t)-max(x-1,0)^n-(max(x-1,0)/2)^1.5");
  for (const bool exact : {false, true}) {
    std::vector<Expr> roots = choose_variant(model.rates, exact);
    for (int order = 1; order <= 3; ++order) {
      roots = differentiate(roots, Variable{});
      EXPECT_NEAR(evaluate(roots, {std::array{0.5}, std::array{1.5, 2.0}, 0, std::array{0.0}})[0],
                  0, 1e-20);
    }
  }
}

TEST(TypedModel, OneSurfaceIsOneSwitch) {
  for (const auto& [force, count] : std::vector<std::pair<std::string, std::size_t>>{
           {"max(x-1,0)+v*step(x-1)+step(1-x)+abs(x/3-1/3)+min(0.1*x,0.1)", 1},
           {"outside(x)+outside(-x)", 1},
           {"sign(sin(t))+abs(2*sin(t))", 1},
           {"step(x-1)+step(-x-1)", 2},
           {"step(x-1e-9)+step(x-2e-9)+step(x)", 3},
           {"step(1e-8*x-1)+step(2e-8*x-1)", 2},
           {"step(x-cos(t))+step(v-cos(t))+step(cos(t))", 3},
           {"step(x)+step(x+v^3)+outside(x/1e-9)", 3}}) {
    EXPECT_EQ(oscillator_with(force).switches.size(), count) << force;
  }
}

TEST(TypedModel, AFactorOfEitherSignOrZeroKeepsOneSwitch) {
  const Model model = built("1;k d;x:max(k*(x-d),0)+step(x-d)*cos(t)");
  ASSERT_EQ(model.switches.size(), 1);
  for (const double k : {-2.0, 0.0, 3.0}) {
    for (const double x : {0.25, 0.75}) {
      EXPECT_EQ(rates_of(model, {x}, {k, 0.5, kInfinity}, 0)[0],
                std::max(k * (x - 0.5), 0.0) + (x > 0.5 ? 1 : 0));
    }
  }
}

TEST(TypedModel, TheTypedBeamHasTheRatesOfTheBuiltInOne) {
  const Model typed = built(
      "Omega;xi beta alpha nu Omega I;x:v;F=I*Omega^2*cos(Omega*t);"
      "v:F-x-2*xi*v+outside(x)*(alpha*(tanh(100*x)-x)-2*xi*beta*v+nu*F)");
  EXPECT_TRUE(typed.odd_symmetry);
  const Model beam = graze::beam::impacting_beam();
  for (const double log10_p : {1.0, 2.0, kInfinity}) {
    const std::vector<double> values = {0.03, 0.885, 5.9, 0.7, 1.1, 0.2, log10_p, 100, 1.26};
    for (const double x : {-3.0, -1.001, 0.0, 0.99, 1.02}) {
      EXPECT_NEAR(rates_of(typed, {x, 0.4}, values, 2)[1], rates_of(beam, {x, 0.4}, values, 2)[1],
                  1e-14);
    }
  }
}

TEST(TypedModel, FindsOddSymmetryAndIsNotFooledBySmallOrDistantTerms) {
  for (const char* force :
       {"x^3+sin(3*t+1)", "sin(x)*(1+cos(2*t))", "v*abs(v)+sign(x)", "x*sin(t)^2",
        "max(x-1,0)+min(x+1,0)", "max(x-1,0)^1.5-max(-x-1,0)^1.5", "exp(x)-exp(-x)",
        "x/sqrt(1+x^2)", "(x+1)^2-(x-1)^2", "sign(cos(t))", "step(x-cos(t))-0.5"}) {
    EXPECT_TRUE(oscillator_with(force).odd_symmetry) << force;
  }
  for (const char* force :
       {"x+1e-200*x^2", "x+1e-200", "max(x-1e9,0)", "exp(-(x-1e3)^2)", "cos(2*t)", "x*cos(t)",
        "max(x-1,0)+min(x+1.000000001,0)", "x*sin(t/2)^2", "tan(t)", "step(x-1)-step(-2*x-2)"}) {
    EXPECT_FALSE(oscillator_with(force).odd_symmetry) << force;
  }
  EXPECT_FALSE(built("1;b;x:cos(t)+b").odd_symmetry);
}

// NOLINTNEXTLINE(misc-no-recursion)
std::string random_formula(std::mt19937& random, int depth) {
  constexpr std::array kLeaves = {"x",          "v",          "0.7",         "cos(t)",
                                  "sin(2*t+1)", "sin(x-t/2)", "step(x-0.1)", "sign(v)"};
  constexpr std::array kForms = {"({}+{})", "({}-{})",  "({}*{})", "({}/(2+cos({})))",
                                 "sin({})", "tanh({})", "exp({})", "max({},{})"};
  if (depth == 0) return kLeaves.at(random() % kLeaves.size());
  const std::string left = random_formula(random, depth - 1);
  const std::string right = random_formula(random, depth - 1);
  return fmt::format(fmt::runtime(kForms.at(random() % kForms.size())), left, right);
}

TEST(TypedModel, ClaimedPeriodsAndSymmetriesHoldForRandomFormulas) {
  std::mt19937 random(7);
  int symmetric = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const std::string force = random_formula(random, 1 + trial % 3);
    Model model;
    try {
      model = oscillator_with(force);
    } catch (const TypedModelError&) {
      continue;
    }
    symmetric += model.odd_symmetry ? 1 : 0;
    for (const double log10_p : {0.3, kInfinity}) {
      const auto at = [&](double side, double half_periods) {
        return rates_of(model, {0.37 * side, -0.59 * side}, {log10_p},
                        0.83 + half_periods * std::numbers::pi)[1];
      };
      const double tolerance = 1e-11 * (1 + std::abs(at(1, 0)));
      EXPECT_NEAR(at(1, 2), at(1, 0), tolerance) << force;
      EXPECT_TRUE(!model.odd_symmetry || std::abs(at(-1, 1) + at(1, 0)) < tolerance) << force;
    }
  }
  EXPECT_GT(symmetric, 100);
}

}  // namespace
}  // namespace graze::model
