#include "model/typed/typed_structure.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace graze::model {
namespace {

Expr state_at(int index) { return Expr(Variable{VariableKind::state, index}); }

std::vector<Expr> read_inputs(const TypedStructure& structure, TextReader& reader) {
  std::vector<Expr> values;
  for (const TypedStructure::Input& input : structure.inputs) {
    const Place place{Place::Part::input, values.size(), 0};
    const LinearInTime value = reader.value_of(input.text, place);
    if (input.is_fixed && !(is_fixed(value.rest) && value.slope.is(0))) {
      throw TypedModelError(place,
                            "this may depend only on parameters; what changes with t or the "
                            "states belongs under 'forces' or 'loads'");
    }
    values.push_back(reader.functions.periodic(value));
  }
  return values;
}

}  // namespace

std::vector<Expr> read_structure(const TypedStructure& structure, TextReader& reader,
                                 Model& model) {
  model.kindred = {{0}, {1}};
  for (const std::string& mode : structure.modes) {
    model.kindred[0].push_back(model.add_state(mode).variable().index);
    model.kindred[1].push_back(model.add_state(mode + '\'').variable().index);
  }
  std::vector<Expr> displacements;
  std::vector<Expr> velocities;
  for (std::size_t k = 0; k < structure.points.size() + structure.modes.size(); ++k) {
    displacements.push_back(state_at(structure.state_of(k, model.states.size())));
    velocities.push_back(state_at(structure.state_of(k, model.states.size()) + 1));
  }
  const std::vector<Expr> accelerations =
      structure.accelerations(read_inputs(structure, reader), displacements, velocities);

  std::vector<Expr> of_modes;
  for (std::size_t k = 0; k < accelerations.size(); ++k) {
    const bool is_point = k < structure.points.size();
    if (is_point) reader.names.settle(structure.points[k] + "''", accelerations[k]);
    std::vector<Expr>& rates = is_point ? model.rates : of_modes;
    rates.push_back(velocities[k]);
    rates.push_back(accelerations[k]);
  }
  return of_modes;
}

void spread_impulses(const TypedStructure& structure, std::size_t impact, const Model& model,
                     std::vector<std::pair<Expr, Expr>>& then) {
  std::vector<int> struck;
  std::vector<Expr> changes;
  for (std::size_t k = 0; k < then.size(); ++k) {
    const int c = then[k].first.variable().index;
    if (c >= 2 * std::ssize(structure.points)) continue;
    if (c % 2 == 0) {
      throw TypedModelError(
          {Place::Part::jump, impact, std::nullopt, k},
          fmt::format("a point cannot jump, only its velocity: write {0}': -r*{0}'",
                      model.states[c]));
    }
    struck.push_back(c / 2);
    changes.push_back(then[k].second - then[k].first);
  }
  if (struck.empty()) return;
  const std::vector<double> kicks = structure.kicks(struck);
  for (std::size_t k = 0; k < kicks.size() / struck.size(); ++k) {
    if (std::ranges::count(struck, static_cast<int>(k)) > 0) continue;
    const Expr velocity = state_at(structure.state_of(k, model.states.size()) + 1);
    Expr after = velocity;
    for (std::size_t j = 0; j < struck.size(); ++j)
      after = after + kicks[k * struck.size() + j] * changes[j];
    then.emplace_back(velocity, after);
  }
}

std::vector<std::string> named_states(const Model& model) {
  const auto is_mode = [](const std::string& name) { return name.starts_with("mode."); };
  return {model.states.begin(),
          model.kindred.empty() ? model.states.end() : std::ranges::find_if(model.states, is_mode)};
}

}  // namespace graze::model
