#include "expression/calculus.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace graze::model {
namespace {

TEST(Calculus, EveryOperationMatchesDifferencesToThirdOrder) {
  const Variable variable{VariableKind::state, 0};
  const Expr x(variable);
  std::vector<Expr> functions = {x * x - 3 / x, pow(x, 2.5), pow(2, x), pow(x, x), pow(x, -3)};
  for (int op = int(Op::negate); op <= int(Op::sign); ++op) {
    functions.push_back(Expr::apply(Op(op), 0.7 * x * x));
  }
  const auto at = [](const std::vector<Expr>& roots, double value) {
    return evaluate(roots, {{&value, 1}, {}, 0, {}});
  };
  for (int order = 1; order <= 3; ++order) {
    const auto derivatives = differentiate(functions, variable);
    const auto above = at(functions, 0.8 + 1e-6);
    const auto below = at(functions, 0.8 - 1e-6);
    const auto exact = at(derivatives, 0.8);
    for (std::size_t k = 0; k < exact.size(); ++k) {
      EXPECT_NEAR(exact[k], (above[k] - below[k]) / 2e-6, 1e-7 * (1 + std::abs(exact[k])))
          << "function " << k << ", order " << order;
    }
    functions = derivatives;
  }
}

}  // namespace
}  // namespace graze::model
