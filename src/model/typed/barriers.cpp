#include "model/typed/barriers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "expression/calculus.hpp"
#include "model/typed/spelling.hpp"
#include "model/typed/typed_structure.hpp"

namespace graze::model {
namespace {

using Part = Place::Part;

// The state that a key names, such as v, x' or dx/dt.
Expr state_named(const std::string& key, Place place, const TextReader& reader,
                 const Model& model) {
  std::optional<Derivative> name = in_leibniz_notation(key);
  if (!name) name = with_primes(key);
  const auto* found =
      name && name->length == key.size() ? reader.names.find(name->name()) : nullptr;
  if (found == nullptr || std::ranges::count(model.states, found->first) == 0) {
    throw TypedModelError(place, fmt::format("'{}' is no state; the states are {}", key,
                                             fmt::join(named_states(model), ", ")));
  }
  return *found->second.value;
}

void read_impact(const TypedModel& typed, std::size_t index, TextReader& reader, Model& model) {
  const TypedImpact& impact = typed.impacts[index];
  const auto value = [&](const std::string& text, Place place) {
    return reader.functions.periodic(reader.value_of(text, place));
  };
  const Expr gap = value(impact.gap, {Part::gap, index});
  if (!gap.depends_on(VariableKind::state))
    throw TypedModelError({Part::gap, index, 0}, "a gap must depend on a state, as 1 - x does");

  std::vector<std::pair<Expr, Expr>> then;
  for (const auto& [key, text] : impact.then) {
    const Place place{Part::jump, index, std::nullopt, then.size()};
    const Expr state = state_named(key, place, reader, model);
    if (std::ranges::any_of(
            then, [&](const auto& known) { return known.first.variable() == state.variable(); }))
      throw TypedModelError(place, fmt::format("'{}' jumps twice in this impact", key));
    then.emplace_back(state, value(text, place));
  }
  if (typed.structure) spread_impulses(*typed.structure, index, model, then);
  model.add_impact(gap, then);
}

void read_limits(const TypedModel& typed, std::size_t index, TextReader& reader, Model& model) {
  const TypedLimits& limits = typed.limits[index];
  const Expr state = state_named(limits.state, {Part::limit, index}, reader, model);
  const int c = state.variable().index;
  if (typed.structure && c < 2 * std::ssize(typed.structure->points)) {
    throw TypedModelError({Part::limit, index},
                          fmt::format("'{}' belongs to a point, which only a force can stop; use "
                                      "'impacts', or a stiff spring under 'forces'",
                                      limits.state));
  }
  for (const Switch& known : model.switches) {
    if (known.kind == Switch::Kind::limit && known.state == c)
      throw TypedModelError({Part::limit, index},
                            fmt::format("'{}' has limits already", limits.state));
  }
  std::array<Expr, 2> bounds = {-kInfinity, kInfinity};
  for (std::size_t side = 0; side < 2; ++side) {
    const std::optional<std::string>& text = limits.bounds[side];
    if (!text) continue;
    const Place place{Part::limit, index, 0, side};
    bounds[side] = reader.functions.periodic(reader.value_of(*text, place));
    if (std::ranges::count(variables_in(bounds[side], VariableKind::state), c) > 0)
      throw TypedModelError(place,
                            fmt::format("a limit of '{0}' cannot depend on '{0}'", limits.state));
  }
  model.add_limits(state, bounds[0], bounds[1]);
}

}  // namespace

void read_barriers(const TypedModel& typed, TextReader& reader, Model& model) {
  for (std::size_t k = 0; k < typed.impacts.size(); ++k) read_impact(typed, k, reader, model);
  for (std::size_t k = 0; k < typed.limits.size(); ++k) read_limits(typed, k, reader, model);
}

}  // namespace graze::model
