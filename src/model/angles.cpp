#include "model/angles.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "expression/calculus.hpp"

namespace graze::model {

bool is_angle(const Model& model, int c, const std::vector<double>& parameters,
              const std::vector<double>& state) {
  constexpr double kRounding = 1e-12;
  std::vector<Expr> terms = choose_variant(model.rates, model.is_exact(parameters));
  for (const Switch& one : model.switches) terms.push_back(one.surface);

  const auto changes_terms = [&](double shift) {
    for (const double trial : {0.0, 1.0}) {
      const std::vector<double> modes(model.switches.size(), trial);
      std::vector<double> x = state;
      x[c] += 0.4 + trial;
      const std::vector<double> before = evaluate(terms, {x, parameters, 0.3 + trial, modes});
      x[c] += shift;
      const auto same = [](double a, double b) {
        return std::abs(a - b) <= kRounding * std::abs(a);
      };
      if (!std::ranges::equal(before, evaluate(terms, {x, parameters, 0.3 + trial, modes}), same))
        return true;
    }
    return false;
  };
  // A state that changes nothing at all is no angle.
  return !changes_terms(2 * std::numbers::pi) && changes_terms(1);
}

}  // namespace graze::model
