#include <fmt/format.h>
#include <gmock/gmock.h>

#include "expression/calculus.hpp"
#include "formats/suggestion.hpp"
#include "model/typed/typed_text.hpp"

namespace graze::model {
namespace {

struct Refusal {
  std::string model;
  std::string place;  // How the text starts where the error points.
  std::string cause;
};

void expect_refusals(const std::vector<Refusal>& refusals) {
  for (const Refusal& refusal : refusals) {
    SCOPED_TRACE(refusal.model.substr(0, 80));
    const TypedModel typed = typed_from(refusal.model);
    try {
      build_model(typed);
      ADD_FAILURE() << "accepted";
    } catch (const TypedModelError& error) {
      EXPECT_THAT(text_at(typed, error.place()), testing::StartsWith(refusal.place));
      EXPECT_THAT(error.what(), testing::HasSubstr(refusal.cause));
    }
  }
}

// `pattern` for k = 0 ... count - 1, with {0} as k and {1} as k + 1.
std::string repeated(const std::string& pattern, std::size_t count) {
  std::string text;
  for (std::size_t k = 0; k < count; ++k) text += fmt::format(fmt::runtime(pattern), k, k + 1);
  return text;
}

TEST(TypedErrors, Syntax) {
  expect_refusals({{"1;;x: ", "", "empty"},
                   {"1;;x:cos(t)+2x", "x", "operator is missing"},
                   {"1;;x:cos(t) x", "x", "operator is missing"},
                   {"1;;x:2(x+1)", "(x+1)", "operator is missing"},
                   {"1;;x:1.2.3", ".3", "operator is missing"},
                   {"1;;x:x*(1+(x)", "(1+", "never closed"},
                   {"1;;x:x)+1", ")+1", "closes no"},
                   {"1;;x:x+", "", "ends where"},
                   {"1;;x:x+*2", "*2", "found '*'"},
                   {"1;;x:cos()", ")", "found ')'"},
                   {"1;;x:0,03*x", ",03", "decimals with a point"},
                   {"1;;x:cos(t)-\u1E8B", "\u1E8B", "derivative is written x'"},
                   {"1;;x:np.cos(t)", "np.", "write cos without 'np.'"},
                   {"1;;xdot:v;vdot:cos(t)-x", "v", "write the key as v'"},
                   {"1;;x'':cos(t)-x_dot", "x_dot", "write x'"},
                   {"1;k;x'':cos(t)-k'", "k'", "only a state has"},
                   {"1;;x'':cos(t)-y'';y'':x''", "x''", "solve the equations"},
                   {"1;;x':v;x'':cos(t)", "x''", "has an equation already"},
                   {"1;;x:cos(t)-rms(x)", "rms", "only under 'outputs'"},
                   {std::string("1;;x:cos(t)\0+x", 14), std::string("\0+x", 3), "cannot be used"},
                   {"1;;x:(x)'", "'", "name of a state"},
                   {"1;;x:(x>1)", ">1", "step(a - b)"},
                   {"1;;x:|x|", "|x|", "abs(x)"},
                   {"1;;x:2*[x]", "[x]", "round"},
                   {"1;;x:x*1e999", "1e999", "too large or too small"},
                   {"1;;x:x*1e-999", "1e-999", "too large or too small"},
                   {"1;;x:x/(1-1)", "/(", "not a finite number"},
                   {"1;;x:x+sqrt(-1)", "sqrt", "not a finite number"},
                   {"1;;x:x+max(x)", "max", "two arguments, not 1"},
                   {"1;;x:x+sin(0,5)", "sin", "one argument, not 2"}});
}

TEST(TypedErrors, Names) {
  expect_refusals({{"Omega;Omega;x:cos(omega*t)", "omega*t", "did you mean 'Omega'?"},
                   {"1;c;x:-cx", "cx", "did you mean 'c*x'?"},
                   {"1;;x:f;f=1+gap", "gap", "unknown name 'gap'"},
                   {"1;;x:1+Cos(t)", "Cos", "did you mean 'cos'?"},
                   {"1;;x:H(x)", "H", "did you mean 'step'?"},
                   {"1;;x:system(x)", "system", "the functions are step,"},
                   {"1;k;x:k(x-1)", "k(", "k*(...)"},
                   {"1;;x:sin*x", "sin", "is a function"},
                   {"1;k;x:cos(t)", "k", "parameter 'k' is not used"},
                   {"1;k;x:cos(t);f=k", "f", "definition 'f' is not used"},
                   {"1;log10_p;x:cos(t)", "log10_p", "have none"},
                   {"1;log10_p;x:step(x)*log10_p", "log10_p", "may be infinite"},
                   {"1;;x:a;a=b;b=1+c;c=2*b", "b", "b -> c -> b"},
                   {"1;x;x:cos(t)", "x", "a state already"},
                   {"1;t;x:cos(t)", "t", "is time"},
                   {"1;;x:pi;pi=3", "pi", "the number pi"},
                   {"1;;step:1", "step", "a function"},
                   {"1;;x(t):1", "x(t)", "dx/dt"},
                   {"1;", "", "no equations"}});
}

TEST(TypedErrors, Time) {
  expect_refusals({{"1;;x:-x", "-x", "no equation depends on t"},
                   {"1;;x:cos(t)+1e-30*t+1", "t+1", "only inside sin"},
                   {"1;;x:cos(t)*exp(-t)", "t)", "only inside sin"},
                   {"1;;x:cos(t^2)", "t^2", "only inside sin"},
                   {"1;;x:cos(t*x)", "t*x", "only inside sin"},
                   {"1;;x:cos(1/t)", "t)", "only inside sin"},
                   {"1;;x:step(t-1)", "t-1", "only inside sin"},
                   {"1;;x:cos(t)+cos(t*1.4)", "t*1.4", "1.4 times the frequency"},
                   {"6.283185;;x:cos(2*pi*t)", "t)", "1.0000000488"},
                   {"1;;x:cos(t)+cos(t*1e-15)", "t*1e", "1e-15 times"},
                   {"1;;x:cos(t*1e9)", "t*1e9", "more than 1000"},
                   {"w;w;x:cos(t)", "t)", "whatever the parameters"},
                   {"abs(w);w;x:sin(w*t)", "t)", "whatever the parameters"},
                   {"w;w n;x:cos(n*w*t)", "t)", "whatever the parameters"},
                   {"1;;x:sin(t/2)^2+cos(t*0.5)", "t*0.5", "halve the frequency"},
                   {"1;;x:step(sin(t/2))", "t/2", "halve the frequency"},
                   {"1+x;;x:cos(t)", "x", "only on parameters"},
                   {"w;;x:1;w=cos(t)", "t)", "only on parameters"},
                   {"0;;x:cos(t)", "0", "must be positive"},
                   {"-w^2;w;x:cos(t)", "-w", "must be positive"}});
}

TEST(TypedErrors, Switches) {
  expect_refusals({{"1;;x:outside(x)+step(x-1)", "step", "same place"},
                   {"1;;x:step(x^2-1)+outside(x)", "outside", "same place"},
                   {"1;d;x:step(x-d)+step(x^3-d^3)", "step(x^3", "same place"}});
}

TEST(TypedErrors, BeyondTheLimits) {
  expect_refusals({{"1;;x:" + repeated("(", 40000), "(", "nest more than 64"},
                   {"1;;x:" + repeated("-", 40000), "-", "nest more than 64"},
                   {"1;;x:" + repeated("x^", 20000), "x^", "nest more than 64"},
                   {"1;;x:x" + repeated("+x", 20000), "+x", "more than 400 operations"},
                   {"1;;x:a0;a450=x" + repeated(";a{0}=sin(a{1})", 450), "sin(a50)",
                    "more than 400 operations"},
                   {"1;;x:" + std::string(kMostCharacters, ' '), "x", "50000 characters"},
                   {"1;;x:0" + repeated("+step(x-{0})", 65), "step(x-64)", "at most 64"},
                   {"1;" + repeated(";x{0}:1", 51), "x50", "at most 50 states"},
                   {"1;;x:1" + repeated(";a{0}=1", 501), "a500", "at most 500 definitions"},
                   {"1;" + repeated(" a{0}", 501) + ";x:1", "a500", "at most 500 parameters"},
                   {"1;;" + std::string(65, 'x') + ":1", "xx", "up to 64"}});
}

TEST(TypedErrors, ModelsAtTheLimitsAreAccepted) {
  // Written out, the last definition would have 2^199 terms.
  const Model deep =
      build_model(typed_from("1;;x:a0+cos(t);a199=x" + repeated(";a{0}=(a{1}+a{1})/2", 199)));
  const double x = 3;
  EXPECT_EQ(evaluate(differentiate(deep.rates, Variable{}), {{&x, 1}, {}, 0, {}})[0], 1);
  const Model wide = build_model(
      typed_from("1;;y:cos(t)" + repeated("+step(y-{0})", 64) + repeated(";x{0}:y", 49)));
  EXPECT_EQ(wide.switches.size(), kMostSwitches);
  EXPECT_EQ(wide.states.size(), kMostStates);
}

TEST(Suggestion, OffersOnlyANearName) {
  const std::vector<std::string> known = {"alpha", "I", "tolerance", "sections"};
  EXPECT_EQ(formats::did_you_mean("aplha", known), "; did you mean 'alpha'?");
  EXPECT_EQ(formats::did_you_mean("i", known), "; did you mean 'I'?");
  EXPECT_EQ(formats::did_you_mean("section", known), "; did you mean 'sections'?");
  EXPECT_EQ(formats::did_you_mean("A", known), "");
  EXPECT_EQ(formats::did_you_mean("gamma", known), "");
}

}  // namespace
}  // namespace graze::model
