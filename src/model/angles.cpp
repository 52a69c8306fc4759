#include "model/angles.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "expression/calculus.hpp"

namespace graze::model {

bool changes_with(const Model& model, int c, double shift, const std::vector<double>& parameters,
                  const std::vector<double>& state) {
  constexpr double kRounding = 1e-12;
  std::vector<Expr> terms = choose_variant(model.rates, model.is_exact(parameters));
  for (const Switch& one : model.switches)
    terms.push_back(choose_variant({&one.surface, 1}, model.is_exact(parameters))[0]);

  for (int trial = 0; trial < 4; ++trial) {
    const std::vector<double> modes(model.switches.size(), trial % 2);
    std::vector<double> x = state;
    // The other states stay at first, since in their units any change may be vast.
    for (std::size_t d = 0; d < x.size() && trial >= 2; ++d) x[d] += 0.3 + 0.2 * std::sin(1.0 + d);
    const auto terms_at = [&](double offset) {
      x[c] = state[c] + 0.4 + trial + offset;
      return evaluate(terms, {x, parameters, 0.3 + trial, modes});
    };
    const std::vector<double> before = terms_at(0);
    const std::vector<double> after = terms_at(shift);
    const std::vector<double> beside = terms_at(1);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      if (std::abs(after[k] - before[k]) >
              kRounding * (std::abs(before[k]) + std::abs(beside[k])) ||
          std::isfinite(after[k]) != std::isfinite(before[k]))
        return true;
    }
  }
  return false;
}

bool is_angle(const Model& model, int c, const std::vector<double>& parameters,
              const std::vector<double>& state) {
  return model.is_angle(c) || (!changes_with(model, c, 2 * std::numbers::pi, parameters, state) &&
                               changes_with(model, c, 1, parameters, state));
}

}  // namespace graze::model
