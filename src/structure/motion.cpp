#include "structure/motion.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <cmath>

#include "structure/coordinates.hpp"
#include "structure/terms.hpp"

namespace graze::structure {
namespace {

using model::Expr;

// As a balanced tree, since walks of the graph recurse.
// NOLINTNEXTLINE(misc-no-recursion)
Expr sum_of(std::span<const Expr> terms) {
  if (terms.size() <= 1) return terms.empty() ? 0 : terms[0];
  return sum_of(terms.first(terms.size() / 2)) + sum_of(terms.subspan(terms.size() / 2));
}

Expr row_times(const Matrix& matrix, Index row, std::span<const Expr> vector) {
  std::vector<Expr> products;
  for (Index j = 0; j < matrix.cols(); ++j) {
    if (matrix(row, j) != 0) products.push_back(matrix(row, j) * vector[j]);
  }
  return sum_of(products);
}

// Adds the terms' forces to each row's list. Those with constant scales become one matrix.
void add_forces(const Coordinates& coordinates, const std::vector<ScaledTerm>& terms,
                std::span<const Expr> states, std::vector<std::vector<Expr>>& rows) {
  const auto add = [&](const Expr& scale, const Matrix& matrix) {
    for (Index i = 0; i < matrix.rows(); ++i)
      rows[i].push_back(scale * row_times(matrix, i, states));
  };
  const Index n = std::ssize(states);
  Matrix constant = Matrix::Zero(n, n);
  for (const ScaledTerm& term : terms) {
    Matrix matrix = Matrix::Zero(n, n);
    if (term.at_points.size() > 0) {
      matrix.leftCols(term.at_points.cols()) = coordinates.mobility * term.at_points;
    } else {
      matrix = coordinates.in_states(term.modal);
    }
    if (term.scale.op() == model::Op::constant) {
      constant -= term.scale.value() * matrix;
    } else {
      add(term.scale, -matrix);
    }
  }
  add(1, constant);
}

}  // namespace

struct Motion::State {
  Reduction reduction;
  Laws laws;
  Coordinates coordinates{reduction};

  [[nodiscard]] LinearTerms terms_at(std::span<const double> inputs) const {
    return {reduction, laws, std::vector<Expr>(inputs.begin(), inputs.end())};
  }
};

Motion::Motion(Reduction reduction, Laws laws)
    : state_(std::make_shared<const State>(State{std::move(reduction), std::move(laws)})) {}

std::vector<std::string> Motion::mode_names() const {
  std::vector<std::string> names;
  for (const int k : state_->coordinates.rest) names.push_back(fmt::format("mode.{}", k + 1));
  return names;
}

std::vector<Expr> Motion::accelerations(std::span<const Expr> inputs,
                                        std::span<const Expr> displacements,
                                        std::span<const Expr> velocities) const {
  const auto& [reduction, laws, coordinates] = *state_;
  const LinearTerms terms(reduction, laws, inputs);
  std::vector<std::vector<Expr>> rows(displacements.size());
  add_forces(coordinates, terms.stiffness, displacements, rows);
  add_forces(coordinates, terms.damping, velocities, rows);

  std::vector<Expr> forces(reduction.points.rows);
  for (const Laws::Force& force : laws.forces) forces[force.point] = inputs[force.input];
  std::vector<Expr> loads;
  for (const Laws::LoadScale& load : laws.loads)
    loads.push_back(load.of_base ? terms.mass * inputs[load.input] : inputs[load.input]);
  const Matrix by_loads = coordinates.to_states * matrix_of(reduction.loads);

  const Expr inverse_mass = 1 / terms.mass;
  std::vector<Expr> accelerations;
  for (Index i = 0; i < std::ssize(rows); ++i) {
    rows[i].push_back(row_times(coordinates.mobility, i, forces));
    rows[i].push_back(row_times(by_loads, i, loads));
    accelerations.push_back(inverse_mass * sum_of(rows[i]));
  }
  return accelerations;
}

// Impulses p change the velocities by G p, so changes v at the struck points take p = inv(G_ss) v.
std::vector<double> Motion::kicks(std::span<const int> struck) const {
  const Matrix& mobility = state_->coordinates.mobility;
  const Index count = std::ssize(struck);
  Matrix all(count, mobility.rows());
  for (Index k = 0; k < count; ++k) all.row(k) = mobility.col(struck[k]);
  Matrix own(count, count);
  for (Index k = 0; k < count; ++k) own.col(k) = all.col(struck[k]);
  return table_of(own.partialPivLu().solve(all)).values;
}

Table Motion::shapes() const {
  const Matrix modal = matrix_of(state_->reduction.shapes);
  const Matrix& to_modes = state_->coordinates.to_modes;
  return table_of(without_noise(modal * to_modes,
                                1e-13 * Matrix(modal.cwiseAbs()) * Matrix(to_modes.cwiseAbs())));
}

Table Motion::embedding(const Motion& coarser, const Table& overlap) const {
  Matrix embedding = Matrix(state_->coordinates.to_states * matrix_of(overlap)) *
                     coarser.state_->coordinates.to_modes;
  embedding.topRows(state_->reduction.points.rows).setIdentity();
  return table_of(embedding);
}

std::vector<NaturalMode> Motion::natural_modes(std::span<const double> inputs) const {
  const LinearTerms terms = state_->terms_at(inputs);
  const Index n = std::ssize(state_->reduction.eigenvalues);
  Matrix stiffness = Matrix::Zero(n, n);
  Matrix damping = Matrix::Zero(n, n);
  for (const ScaledTerm& term : terms.stiffness) {
    if (term.symmetric) stiffness += term.scale.value() / terms.mass.value() * term.modal;
  }
  for (const ScaledTerm& term : terms.damping)
    damping += term.scale.value() / terms.mass.value() * term.modal;
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(stiffness);
  damping = solver.eigenvectors().transpose() * Matrix(damping * solver.eigenvectors());

  constexpr double kUncoupled = 1e-6;
  const Vector roots = damping.diagonal().cwiseAbs().cwiseSqrt();
  Matrix coupling = without_noise(damping, kUncoupled * roots * roots.transpose());
  coupling.diagonal().setZero();
  std::vector<NaturalMode> modes;
  for (Index k = 0; k < state_->reduction.modes; ++k) {
    const double eigenvalue = solver.eigenvalues()[k];
    const double frequency = eigenvalue < 0 ? NAN : std::sqrt(eigenvalue);
    const bool known = frequency > 0 && coupling.col(k).isZero(0);
    modes.push_back({frequency, known ? damping(k, k) / (2 * frequency) : NAN});
  }
  return modes;
}

double Motion::eigenvalue_scale(std::span<const double> inputs) const {
  const LinearTerms terms = state_->terms_at(inputs);
  const Laws& laws = state_->laws;
  const double first = laws.has_constant_stiffness ? 1 : inputs[laws.stiffness[0]];
  return std::min(first, terms.stiffness[0].scale.value()) / terms.mass.value();
}

}  // namespace graze::structure
