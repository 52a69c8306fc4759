#include "continuation/newton/domain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "expression/calculus.hpp"
#include "model/notation.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::continuation {

using model::Expr;
using model::Op;

std::string undefined_function(const Engine& engine) {
  if (!engine.outside_domain) return {};
  const model::Model& model = engine.model();
  const orbit::Orbit& orbit = *engine.outside_domain;
  // Each with its argument, and after those that it depends on.
  std::vector<Expr> suspects;
  model::rewrite(model::choose_variant(model.rates, model.is_exact(orbit.parameters)),
                 [&](const Expr& node) -> std::optional<Expr> {
                   constexpr std::array kPartial = {Op::divide, Op::power, Op::sqrt,
                                                    Op::log,    Op::asin,  Op::acos};
                   if (std::ranges::count(kPartial, node.op()) > 0)
                     suspects.insert(suspects.end(),
                                     {node, node.op() == Op::divide ? node.right() : node.left()});
                   return std::nullopt;
                 });

  const model::Buffer phases = node_phases(orbit);
  std::vector<double> states(model.states.size());
  std::vector<double> modes(model.switches.size());
  for (std::size_t node = 0; node < phases.size() && !suspects.empty(); ++node) {
    for (int c = 0; c < std::ssize(states); ++c) states[c] = field_of(orbit, c)[node];
    const orbit::Mode mode = orbit.mesh.segments[segment_at(orbit, phases[node])].mode;
    for (int k = 0; k < std::ssize(modes); ++k) modes[k] = mode.is_on(k) ? 1 : 0;
    const std::vector<double> values =
        model::evaluate(suspects, {states, orbit.parameters, phases[node], modes});
    for (std::size_t k = 0; k < values.size(); k += 2) {
      const bool overflows = std::isinf(values[k]) && values[k + 1] != 0;
      if (std::isfinite(values[k]) || overflows || !std::isfinite(values[k + 1])) continue;
      return fmt::format(
          "{} is not a number where {} = {:.3g}. Keep the window away from here, or write the "
          "equations so that they are defined",
          to_text(suspects[k], model), to_text(suspects[k + 1], model), values[k + 1]);
    }
  }
  return {};
}

}  // namespace graze::continuation
