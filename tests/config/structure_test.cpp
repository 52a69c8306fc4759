// A structure's model, against plain solves with its full matrices.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <Eigen/LU>
#include <complex>

#include "config/built_in_model.hpp"
#include "config/structure/study_structure.hpp"
#include "config/study_file.hpp"
#include "expression/calculus.hpp"
#include "support/structures.hpp"

namespace graze::config {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using Complex = std::complex<double>;
using testing::ElementsAre;

std::string rows_text(const MatrixXd& matrix) {
  std::string text = "[";
  for (int i = 0; i < matrix.rows(); ++i) {
    text += i > 0 ? ", [" : "[";
    for (int j = 0; j < matrix.cols(); ++j)
      text += fmt::format("{}{}", j > 0 ? ", " : "", matrix(i, j));
    text += "]";
  }
  return text + "]";
}

// `keys` follow the structure's own, `more` stands in the model, and `study` in the study.
StudyFile structure_file(const std::string& mass, const std::string& stiffness,
                         const std::string& keys, const std::string& more = "",
                         const std::string& study = "") {
  return parse_study_file(
      fmt::format("model: {{frequency: w, structure: {{mass: {}, stiffness: {}, {}}}, {}}}\n"
                  "studies: {{case: {{vary: {{w: [1, 2]}}, {}}}}}\n",
                  mass, stiffness, keys, more, study),
      "s.yaml", {});
}

StudyFile structure_file(const support::Matrices& matrices, const std::string& keys,
                         const std::string& more = "", const std::string& study = "") {
  return structure_file(rows_text(matrices.mass), rows_text(matrices.stiffness), keys, more, study);
}

VectorXd values_at(const std::vector<model::Expr>& functions, const StudyFile& file,
                   const VectorXd& state, double phase) {
  const std::vector<double> values =
      model::evaluate(functions, {{state.data(), static_cast<std::size_t>(state.size())},
                                  file.studies[0].parameters,
                                  phase,
                                  {}});
  return Eigen::Map<const VectorXd>(values.data(), std::ssize(values));
}

Eigen::VectorXcd solve(const MatrixXd& real, const MatrixXd& imaginary, const VectorXd& right) {
  const Eigen::Index n = right.size();
  MatrixXd whole(2 * n, 2 * n);
  whole << real, -imaginary, imaginary, real;
  VectorXd padded = VectorXd::Zero(2 * n);
  padded.head(n) = right;
  const VectorXd parts = whole.partialPivLu().solve(padded);
  return parts.head(n) + Complex(0, 1) * parts.tail(n);
}

// The complex amplitudes of the states of a linear model whose forces go as the cosine.
Eigen::VectorXcd response(const StudyFile& file, double frequency) {
  const int n = static_cast<int>(file.model->states.size());
  const VectorXd forcing = values_at(file.model->rates, file, VectorXd::Zero(n), 0);
  MatrixXd jacobian(n, n);
  for (int c = 0; c < n; ++c) {
    jacobian.col(c) = values_at(
        model::differentiate(file.model->rates, model::Variable{model::VariableKind::state, c}),
        file, VectorXd::Zero(n), 0);
  }
  return solve(-jacobian, frequency * MatrixXd::Identity(n, n), forcing);
}

Eigen::VectorXcd full_response(const support::Matrices& all, const MatrixXd& damping,
                               const VectorXd& force, double frequency) {
  return solve(all.stiffness - frequency * frequency * all.mass, frequency * damping, force);
}

double mismatch(Complex found, Complex truth) { return std::abs(found / truth - 1.0); }

// The deflection of every row for the displacements among the states, or for the velocities.
VectorXd deflection(const StudyFile& file, const VectorXd& state, int order = 0) {
  const structure::Table shapes = file.structure->shapes();
  const int points = shapes.columns + 1 - static_cast<int>(file.model->kindred[0].size());
  VectorXd sum = VectorXd::Zero(shapes.rows);
  for (int k = 0; k < shapes.columns; ++k) {
    const int c = k < points ? 2 * k : file.model->kindred[0][k - points + 1];
    for (int row = 0; row < shapes.rows; ++row) sum[row] += shapes.at(row, k) * state[c + order];
  }
  return sum;
}

VectorXd some_state(const StudyFile& file) {
  return VectorXd::LinSpaced(std::ssize(file.model->states), 1, 30).array().sin();
}

const std::string kBeamKeys =
    "damping: {mass: 0.2, stiffness: 1e-3}, points: {x: 23, s: 11}, forces: {s: cos(w*t)}";

TEST(Structure, IsExactAtRestAndConvergesInMotion) {
  const support::Matrices beam = support::cantilever(12);
  const MatrixXd damping = 0.2 * beam.mass + 1e-3 * beam.stiffness;
  const StudyFile file = structure_file(beam, kBeamKeys);
  const auto error = [&](int modes, double frequency) {
    const auto truth = full_response(beam, damping, VectorXd::Unit(24, 10), frequency);
    const auto found = response(with_modes(file, modes), frequency);
    return std::max(mismatch(found[0], truth[22]), mismatch(found[2], truth[10]));
  };
  EXPECT_LT(error(1, 0), 1e-10);
  EXPECT_GT(error(1, 30), 1e-4);
  EXPECT_LT(error(4, 30), 1e-4);
  EXPECT_LT(error(8, 30), 1e-6);
  EXPECT_LT(error(24, 3000), 1e-8);
}

TEST(Structure, EveryKindOfTermEntersTheEquations) {
  const support::Matrices one = support::chain(10);
  const MatrixXd spring = VectorXd::Unit(10, 3).asDiagonal();
  const MatrixXd at_point = VectorXd::Unit(10, 9).asDiagonal();
  MatrixXd skew = MatrixXd::Zero(10, 10);
  skew.topRightCorner(5, 5).setIdentity();
  skew.bottomLeftCorner(5, 5) = -MatrixXd::Identity(5, 5);
  const VectorXd spread = VectorXd::LinSpaced(10, 1, 2);
  const StudyFile file = structure_file(
      fmt::format("{{rows: {}, scale: m}}", rows_text(one.mass)),
      fmt::format(
          "[{{rows: {0}, scale: E}}, {{rows: {1}, scale: 1/4}}, {{rows: {2}, scale: 0.02}}, "
          "{{rows: {3}, scale: 2*E}}]",
          rows_text(one.stiffness), rows_text(spring), rows_text(skew), rows_text(at_point)),
      fmt::format("damping: [{{rows: {0}, scale: g}}, {{rows: {1}}}, {{mass: 0.1, stiffness: g}}], "
                  "points: {{x: 10}}, modes: all, loads: [{{vector: {2}, scale: 3*cos(w*t)}}, "
                  "{{base: {2}, acceleration: g*cos(w*t)}}]",
                  rows_text(skew), rows_text(at_point), rows_text(spread)),
      "", "parameters: {m: 1.5, E: 2.5, g: 0.3}");
  const MatrixXd elastic = 2.5 * one.stiffness + spring / 4 + 5 * at_point;
  const support::Matrices whole{1.5 * one.mass, elastic + 0.02 * skew};
  const MatrixXd damping = 0.3 * skew + at_point + 0.1 * whole.mass + 0.3 * elastic;
  const VectorXd force = 3 * spread - 0.3 * whole.mass * spread;
  const Complex truth = full_response(whole, damping, force, 0.5)[9];
  EXPECT_LT(mismatch(response(file, 0.5)[0], truth), 1e-12);
  const StudyFile reduced = with_modes(file, 2);
  EXPECT_FALSE(reduced.structure->is_complete());
  EXPECT_LT(mismatch(response(reduced, 0.5)[0], truth), 1e-2);
}

TEST(Structure, ModalRatiosHoldUnderScales) {
  const support::Matrices one = support::chain(4);
  const StudyFile file =
      structure_file(fmt::format("{{rows: {}, scale: 4}}", rows_text(one.mass)),
                     fmt::format("{{rows: {}, scale: E}}", rows_text(one.stiffness)),
                     "damping: {modal: [0.01, z]}, points: {x: 4}, forces: {x: cos(w*t)}", "",
                     "parameters: {E: 9, z: 0.05}");
  const auto modes = file.structure->natural_modes(file.studies[0].parameters);
  ASSERT_EQ(modes.size(), 4);
  Complex truth = 0;
  for (int k = 0; k < 4; ++k) {
    const double frequency = 1.5 * support::chain_frequency(4, k);
    const double ratio = k == 0 ? 0.01 : 0.05;
    EXPECT_NEAR(modes[k].frequency, frequency, 1e-13);
    EXPECT_NEAR(modes[k].damping_ratio, ratio, 1e-13);
    const double tip = std::sin(4 * (2 * k + 1) * std::numbers::pi / 9) / 3;
    truth += tip * tip / Complex(frequency * frequency - 2.25, 3 * ratio * frequency);
  }
  EXPECT_LT(mismatch(response(file, 1.5)[0], truth), 1e-12);
  EXPECT_EQ(file.structure->modes_below(1.51, file.studies[0].parameters), 2);
}

TEST(Structure, StatesAreInOrderAndTheJacobianIsAnArrow) {
  const MatrixXd damper = VectorXd::Unit(24, 10).asDiagonal();
  const StudyFile file = structure_file(
      support::cantilever(12),
      fmt::format("damping: [{{modal: 0.01, stiffness: 1e-4}}, {{rows: {}}}], points: {{x: 23, s: "
                  "11}}, forces: {{x: cos(w*t), s: -z - s^3}}, modes: 3",
                  rows_text(damper)),
      "equations: {z: s' - z + x''}", "start: {s: 2}");
  const model::Model& model = *file.model;
  EXPECT_THAT(model.states, ElementsAre("x", "x'", "s", "s'", "z", "mode.3", "mode.3'", "mode.4",
                                        "mode.4'", "mode.5", "mode.5'"));
  EXPECT_THAT(model.kindred, ElementsAre(ElementsAre(0, 5, 7, 9), ElementsAre(1, 6, 8, 10)));
  EXPECT_THAT(model::variables_in(model.rates[8], model::VariableKind::state),
              ElementsAre(2, 3, 4, 7, 8));
  EXPECT_TRUE(model.odd_symmetry);
  EXPECT_THAT(file.studies[0].start, ElementsAre(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0));
  EXPECT_EQ(with_modes(file, 6).resolved, file.resolved);
}

TEST(Structure, TheFinerModelHoldsTheSameDeflection) {
  const StudyFile file = structure_file(support::cantilever(12), kBeamKeys, "equations: {z: x - z}",
                                        "outputs: {a: rms(x'')}");
  ASSERT_EQ(file.structure->modes(), 4);
  const StudyFile finer = with_modes(file, 8);
  const model::Refinement& refinement = *file.model->finer;
  ASSERT_EQ(refinement.model.states, finer.model->states);
  const VectorXd coarse = some_state(file);
  const VectorXd fine = Eigen::Map<const MatrixXd>(refinement.embedding.data(), coarse.size(),
                                                   std::ssize(finer.model->states))
                            .transpose() *
                        coarse;
  EXPECT_EQ(fine.head(5), coarse.head(5));
  for (const int order : {0, 1})
    EXPECT_TRUE(deflection(finer, fine, order).isApprox(deflection(file, coarse, order), 1e-9));
  const VectorXd rates = values_at(finer.model->rates, file, fine, 1);
  EXPECT_EQ(values_at(refinement.model.rates, file, fine, 1), rates);
  EXPECT_EQ(values_at({file.studies[0].outputs->finer->readings[0].signal}, file, fine, 1)[0],
            rates[1]);
}

TEST(Structure, AnImpactIsAnImpulseAtItsPointAlone) {
  const support::Matrices beam = support::cantilever(6);
  const StudyFile file =
      structure_file(beam, "points: {x: 11, s: 5}, forces: {x: cos(w*t)}, modes: all",
                     "impacts: [{gap: 1 - s, then: {s': -s'}}, {gap: 1 + s, then: {s': -s'}}]");
  EXPECT_TRUE(file.model->odd_symmetry);
  for (const int modes : {12, 3}) {
    const StudyFile own = with_modes(file, modes);
    const VectorXd before = some_state(own);
    const VectorXd after = values_at(own.model->switches[0].jump, own, before, 0);
    EXPECT_EQ(deflection(own, after), deflection(own, before));
    EXPECT_EQ(after[3], -before[3]);
    const VectorXd old_speeds = deflection(own, before, 1);
    const VectorXd speeds = deflection(own, after, 1);
    EXPECT_NEAR(speeds.dot(beam.mass * speeds) / old_speeds.dot(beam.mass * old_speeds), 1, 1e-11);
    if (modes < 12) continue;
    const VectorXd impulses = beam.mass * (speeds - old_speeds);
    EXPECT_TRUE(impulses.isApprox(impulses[4] * VectorXd::Unit(12, 4), 1e-9));
  }
}

TEST(Structure, AFreeMassIsHeldByItsForces) {
  const StudyFile file = structure_file(
      "[[2]]", "[[0]]", "points: {x: 1}, forces: {x: cos(w*t) - sin(x) - x'}", "angles: [x]");
  EXPECT_THAT(file.model->states, ElementsAre("x", "x'"));
  EXPECT_NEAR(values_at(file.model->rates, file, Eigen::Vector2d(1, 3), 0)[1],
              (1 - std::sin(1) - 3) / 2, 1e-14);
}

TEST(Structure, ModesDoNotCountAmongTheTypedStates) {
  const StudyFile file =
      structure_file(support::chain(120),
                     "damping: {modal: 0.01}, points: {x: 60}, forces: {x: cos(w*t)}, modes: 64");
  EXPECT_EQ(file.model->states.size(), 130);
  EXPECT_EQ(file.model->finer->model.states.size(), 194);
}

}  // namespace
}  // namespace graze::config
