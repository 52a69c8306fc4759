#include "simulation/stiff/jacobian.hpp"

#include <algorithm>
#include <cmath>

#include "expression/calculus.hpp"
#include "orbit/floquet/product_eigenvalues.hpp"

namespace graze::simulation {

Jacobian::Jacobian(std::span<const model::Expr> rates, int states)
    : rows_(static_cast<int>(rates.size())), states_(states), tape_(find_entries(rates)) {}

std::vector<model::Expr> Jacobian::find_entries(std::span<const model::Expr> rates) {
  using model::VariableKind;
  std::vector<model::Expr> outputs =
      model::differentiate(rates, model::Variable{VariableKind::phase, 0});
  for (int c = 0; c < states_; ++c) {
    const std::vector<model::Expr> column =
        model::differentiate(rates, model::Variable{VariableKind::state, c});
    for (int r = 0; r < rows_; ++r) {
      if (column[r].is(0)) continue;
      pattern_.push_back({r, c});
      outputs.push_back(column[r]);
    }
  }
  return outputs;
}

void Jacobian::evaluate(const model::Batch& batch) {
  tape_.run(batch);
  lanes_ = batch.size;
  entries_.resize(pattern_.size());
  for (int k = 0; k < std::ssize(entries_); ++k) entries_[k] = tape_.column(rows_ + k);
}

void Jacobian::add_product(const double* x, double* y) const { GRAZE_ON_PATH(multiply, x, y); }

// It takes powers of the square. That of an oscillator is about a multiple of the identity,
// whatever the units of its two states.
const model::Buffer& Jacobian::spectral_radii() {
  constexpr int kUncounted = 2;
  constexpr int kCounted = 4;
  model::Buffer x(static_cast<std::size_t>(states_) * lanes_);
  model::Buffer y(x.size());
  for (int c = 0; c < states_; ++c) std::fill_n(&x[c * lanes_], lanes_, std::sin(1.0 + 2 * c));
  radii_.assign(lanes_, 1);
  for (int square = 0; square < kUncounted + kCounted; ++square) {
    for (int power = 0; power < 2; ++power) {
      std::ranges::fill(y, 0.0);
      add_product(x.data(), y.data());
      x.swap(y);
    }
    GRAZE_ON_PATH(normalise, x.data(), square >= kUncounted);
  }
  for (double& radius : radii_) radius = std::sqrt(std::sqrt(std::sqrt(radius)));
  return radii_;
}

std::vector<std::complex<double>> Jacobian::eigenvalues(int lane) const {
  std::vector<double> matrix(static_cast<std::size_t>(states_) * states_);
  for (std::size_t k = 0; k < pattern_.size(); ++k)
    matrix[pattern_[k].row * states_ + pattern_[k].column] = entries_[k].at(lane);
  return orbit::product_eigenvalues(matrix, states_);
}

}  // namespace graze::simulation
