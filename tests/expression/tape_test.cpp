#include "expression/tape.hpp"

#include <gmock/gmock.h>

#include <random>

#include "beam/impacting_beam.hpp"
#include "expression/calculus.hpp"
#include "support/beam_truth.hpp"

namespace graze::model {
namespace {

// Operands come from all that was built before, so the graph shares nodes as derivatives do.
std::vector<Expr> random_graph(std::mt19937& random) {
  std::vector<Expr> nodes = {Expr(Variable{VariableKind::state, 0}),
                             Expr(Variable{VariableKind::state, 1}),
                             Expr(Variable{VariableKind::parameter, 0}), Model::phase(), 0.3};
  const auto any = [&] { return nodes[random() % nodes.size()]; };
  for (int k = 0; k < 40; ++k) {
    const Expr a = any();
    const Expr b = any();
    const std::array choices = {a + b,           a - b,
                                sin(a * b),      a / (2 + cos(b)),
                                tanh(a),         logistic(-a),
                                log(1 + a * a),  exp(-b * b),
                                atan(a),         pow(2 + sin(a), tanh(b)),
                                sqrt(1 + b * b), sin(a) - cos(a) * tanh(b)};
    nodes.push_back(choices[random() % choices.size()]);
  }
  return {nodes.end() - 12, nodes.end()};
}

TEST(Tape, BatchesAndSingleNodesAgreeWithPlainEvaluationOnRandomGraphs) {
  constexpr int kNodes = 2 * kLanes;
  std::mt19937 random(7);
  std::uniform_real_distribution<double> value(-2, 2);
  for (int graph = 0; graph < 200; ++graph) {
    const std::vector<Expr> outputs = random_graph(random);
    std::vector<double> inputs(3 * kNodes + 1);
    for (double& input : inputs) input = value(random);
    const double* phases = &inputs[2 * kNodes];
    Tape tape(outputs);
    tape.run({kNodes, inputs.data(), kNodes, phases, nullptr, &inputs.back()});
    for (int node = 0; node < kNodes; ++node) {
      const std::array state = {inputs[node], inputs[kNodes + node]};
      const auto expected = evaluate(outputs, {state, {&inputs.back(), 1}, phases[node], {}});
      tape.run(Node{state.data(), phases[node], 0, &inputs.back()});
      for (int k = 0; k < std::ssize(outputs); ++k) {
        ASSERT_NEAR(tape.column(k).at(node), expected[k], 1e-11) << "graph " << graph;
        ASSERT_NEAR(tape.value(k), expected[k], 1e-11) << "graph " << graph;
      }
    }
  }
}

TEST(Tape, KeepsUpWithParametersThatChangeOneAtATime) {
  const auto parameter = [](int index) { return Expr(Variable{VariableKind::parameter, index}); };
  const Expr x(Variable{VariableKind::state, 0});
  // 1 and 65 share a bit.
  const std::vector<Expr> outputs = {exp(parameter(0)) * x - parameter(65) * parameter(1),
                                     sin(parameter(65)), parameter(0)};
  Tape tape(outputs);
  std::vector<double> parameters(66);
  const std::array<double, kLanes> states = {2};
  std::mt19937 random(3);
  for (int change = 0; change < 200; ++change) {
    parameters[std::array{0, 1, 2, 65}[random() % 4]] = random() % 5 * 0.25;
    const auto expected = evaluate(outputs, {states, parameters, 0, {}});
    const bool batch = random() % 2 == 0;
    batch ? tape.run({kLanes, states.data(), kLanes, nullptr, nullptr, parameters.data()})
          : tape.run(Node{states.data(), 0, 0, parameters.data()});
    for (int k = 0; k < 3; ++k)
      ASSERT_EQ(batch ? tape.column(k).at(0) : tape.value(k), expected[k]) << change;
  }
}

TEST(Tape, GivesUrgentOutputsFirstAndTheSameInTheEnd) {
  std::mt19937 random(8);
  const std::array<double, 2 * kLanes> inputs = {0.3, -1, 2, 0.1, 1.5, 0, 1, -2, 0.7, 0.2, -3};
  const Batch batch{kLanes, inputs.data(), kLanes, &inputs[3], nullptr, &inputs[4]};
  for (int graph = 0; graph < 100; ++graph) {
    const std::vector<Expr> outputs = random_graph(random);
    Tape tape(outputs, std::span(outputs).subspan(4, 3));
    const auto expected = evaluate(outputs, {std::array{0.3, 0.7}, {&inputs[4], 1}, 0.1, {}});
    tape.start(batch);
    for (int k = 4; k < 7; ++k) ASSERT_NEAR(tape.column(k).at(0), expected[k], 1e-11) << graph;
    tape.finish();
    for (int k = 0; k < 12; ++k) ASSERT_NEAR(tape.column(k).at(0), expected[k], 1e-11) << graph;
  }
}

// The values are chosen so that some packs take a function's short cut, and others do not.
TEST(Tape, FunctionsWithShortCutsAgreeWithTheStandardLibrary) {
  const Expr x(Variable{VariableKind::state, 0});
  const std::vector<Expr> outputs = {tanh(x),      logistic(x),  sign(x),
                                     -x,           pow(x, 0.5),  pow(x, 1.5),
                                     pow(x, -0.5), pow(x, -2.5), pow(x, 1.3)};
  const std::array<double, 3 * kLanes> values = {21,  -90,  400,   -1e9, 39,   1e30, -81, 50,
                                                 0,   -0.0, 1e-40, 19,   37.5, -79,  -21, 0.4,
                                                 -90, 2,    90,    -30,  NAN,  25,   45,  -100};
  Tape tape(outputs);
  tape.run({3 * kLanes, values.data(), 3 * kLanes, nullptr, nullptr, nullptr});
  for (int node = 0; node < 3 * kLanes; ++node) {
    const auto expected = evaluate(outputs, {{&values[node], 1}, {}, 0, {}});
    for (int k = 0; k < std::ssize(outputs); ++k) {
      const double found = tape.column(k).at(node);
      if (outputs[k].op() == Op::sign && std::isnan(values[node])) continue;
      EXPECT_THAT(found, ::testing::NanSensitiveDoubleEq(expected[k]))
          << k << " of " << values[node];
    }
  }
}

TEST(Tape, TheBeamIsThePapersEquation) {
  const support::Beam beam{.omega = 1.3, .log10_p = 1.2};
  const std::vector<double> parameters = beam.parameters();
  Tape tape(choose_variant(graze::beam::impacting_beam().rates, false));
  for (const double x : {-3.0, -1.02, -0.4, 0.0, 0.97, 1.0, 1.5}) {
    const support::State state = {x, 0.6};
    tape.run(Node{state.data(), 0.7 * beam.omega, 0, parameters.data()});
    EXPECT_NEAR(tape.value(1), beam.rate(0.7, state)[1], 1e-13) << x;
  }
}

TEST(Tape, TheBeamAndThreeDerivativesAreFiniteWhereItsPowerWouldOverflow) {
  std::vector<Expr> functions = {choose_variant(graze::beam::impacting_beam().rates, false)[1]};
  for (int order = 0; order < 3; ++order) {
    functions.push_back(differentiate({&functions.back(), 1}, Variable{VariableKind::state, 0})[0]);
  }
  Tape tape(functions);
  const std::array<double, 2 * kLanes> states = {0, 1e-300, -1e-31, 1e-8, 1, -1, 50, 1e6};
  const std::array<double, kLanes> phases{};
  for (const double log10_p : {0.0, 2.0, 6.0}) {
    const std::vector<double> parameters = support::Beam{.log10_p = log10_p}.parameters();
    tape.run({kLanes, states.data(), kLanes, phases.data(), nullptr, parameters.data()});
    for (int k = 0; k < 4 * kLanes; ++k)
      EXPECT_TRUE(std::isfinite(tape.column(k % 4).at(k / 4))) << k;
    EXPECT_DOUBLE_EQ(tape.column(1).at(0), -1);
  }
}

}  // namespace
}  // namespace graze::model
