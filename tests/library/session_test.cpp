// Models that only C++ can write.
#include <gmock/gmock.h>

#include "library/graze.hpp"
#include "support/scratch_folder.hpp"

namespace graze {
namespace {

using model::Expr;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class Library : public support::ScratchFolder {
 protected:
  static void SetUpTestSuite() { session = std::make_unique<Session>(); }
  static void TearDownTestSuite() { session.reset(); }

  Library() {
    model.name = "own";
    model.frequency = model.add_parameter({"w"});
  }

  int run(const Expr& force, const std::string& keys = "") {
    model.rates = {v, force - x - 0.2 * v};
    return session
        ->run(model, "studies: {s: {vary: {w: [0.8, 1.2]}, " + keys + "}}", folder / "r.h5", true)
        .status;
  }
  static auto refused(const char* cause) {
    return ThrowsMessage<std::runtime_error>(HasSubstr(cause));
  }

  static inline std::unique_ptr<Session> session;
  model::Model model;
  const Expr x = model.add_state("x");
  const Expr v = model.add_state("v");
  const Expr phase = model::Model::phase();
};

TEST_F(Library, ASwitchInsideAnotherRunsSmoothedAndExact) {
  const Expr inner = (x - 1) * model.step(x - 1);
  const Expr force = 0.4 * cos(phase) - (inner - 0.2) * model.step(inner - 0.2);
  EXPECT_EQ(run(force, "parameters: {log10_p: 3}"), 0);
  for (const char* keys :
       {"parameters: {log10_p: inf}", "sections: {log10_p: [2, inf]}", "robustness: {}"}) {
    EXPECT_EQ(run(force, keys), 0) << keys;
  }
}

TEST_F(Library, TakesWallsAndLimits) {
  model.add_impact(1 - x, {{v, -0.8 * v}});
  model.add_limits(v, -5, model::kInfinity);
  EXPECT_EQ(run(0.3 * cos(phase)), 0);
  EXPECT_THAT([&] { run(0.3 * cos(phase), "start: {x: 2}"); }, refused("inside a wall"));
}

TEST_F(Library, AParameterMayMultiplyThePhaseWhileItIsAWholeNumber) {
  const Expr force = cos(model.add_parameter({"n", "", 2}) * phase);
  EXPECT_EQ(run(force), 0);
  for (const char* keys :
       {"parameters: {n: 1.5}", "sections: {n: [1, 2.5]}", "loci: {n: [1, 2]}"}) {
    EXPECT_THAT([&] { run(force, keys); }, refused("2 pi periodic"));
  }
}

TEST_F(Library, AVariableThatTheModelLacksIsRefused) {
  for (const auto kind :
       {model::VariableKind::state, model::VariableKind::parameter, model::VariableKind::mode}) {
    EXPECT_THAT(
        [&] {
          run(cos(phase) + Expr(model::Variable{kind, 2}));
        },
        refused("does not declare"));
  }
}

}  // namespace
}  // namespace graze
