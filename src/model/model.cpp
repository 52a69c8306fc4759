#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace graze::model {
namespace {

Expr add_switch(Model& model, Switch added, const Expr& logistic_argument) {
  const Expr mode(Variable{VariableKind::mode, static_cast<int>(model.switches.size())});
  model.switches.push_back(std::move(added));
  return either(logistic(logistic_argument), mode);
}

int index_of(const Expr& state) {
  if (state.op() != Op::variable || state.variable().kind != VariableKind::state)
    throw std::invalid_argument("only a state can jump or have limits");
  return state.variable().index;
}

}  // namespace

Expr Model::add_state(std::string state_name) {
  states.push_back(std::move(state_name));
  return Expr(Variable{VariableKind::state, static_cast<int>(states.size()) - 1});
}

Expr Model::add_parameter(Parameter parameter) {
  parameters.push_back(std::move(parameter));
  return Expr(Variable{VariableKind::parameter, static_cast<int>(parameters.size()) - 1});
}

Expr Model::sharpness() {
  if (const auto index = find_parameter(kSmoothingName))
    return pow(10, Expr(Variable{VariableKind::parameter, *index}));
  return pow(10, add_parameter({.name = std::string(kSmoothingName),
                                .description = "sharpness of the switches; inf is exact",
                                .default_value = 2,
                                .lowest = 0,
                                .highest = 6}));
}

Expr Model::step(const Expr& g) {
  const Expr level = sharpness() * g;
  return add_switch(*this, {g, level}, level);
}

Expr Model::outside(const Expr& x) {
  // Keeps ln x^2 and three derivatives finite at x = 0, and changes no other value.
  constexpr double kTiny = 1e-60;
  const Expr p = sharpness();
  const Expr square = x * x;
  return add_switch(*this, {square - 1, p * (square - 1)}, p * log(square + kTiny));
}

void Model::add_impact(const Expr& gap, const std::vector<std::pair<Expr, Expr>>& then) {
  Switch wall{-gap, -gap, Switch::Kind::wall};
  for (int c = 0; c < std::ssize(states); ++c)
    wall.jump.emplace_back(Variable{VariableKind::state, c});
  for (const auto& [state, value] : then) wall.jump.at(index_of(state)) = value;
  switches.push_back(std::move(wall));
}

void Model::add_limits(const Expr& state, const Expr& low, const Expr& high) {
  if (!high.is(kInfinity))
    switches.push_back({state - high, state - high, Switch::Kind::limit, {}, index_of(state)});
  if (!low.is(-kInfinity))
    switches.push_back({low - state, low - state, Switch::Kind::limit, {}, index_of(state)});
}

void Model::share_sizes(std::span<double> sizes) const {
  for (const std::vector<int>& group : kindred) {
    double largest = 0;
    for (const int c : group) largest = std::max(largest, sizes[c]);
    for (std::size_t k = 1; k < group.size(); ++k) sizes[group[k]] = largest;
  }
}

bool Model::has_barriers() const { return std::ranges::any_of(switches, &Switch::is_barrier); }

std::vector<double> Model::default_parameters() const {
  std::vector<double> values;
  values.reserve(parameters.size());
  for (const Parameter& each : parameters)
    values.push_back(each.default_value.value_or(std::nan("")));
  return values;
}

std::optional<int> Model::find_parameter(std::string_view parameter_name) const {
  const auto found = std::find_if(parameters.begin(), parameters.end(),
                                  [&](const Parameter& p) { return p.name == parameter_name; });
  if (found == parameters.end()) return std::nullopt;
  return static_cast<int>(found - parameters.begin());
}

std::optional<int> Model::smoothing_parameter() const {
  return switches.empty() ? std::nullopt : find_parameter(kSmoothingName);
}

bool Model::is_exact(std::span<const double> values) const {
  const auto index = smoothing_parameter();
  return index && std::isinf(values[*index]);
}

bool Model::is_angle(int state) const { return std::ranges::count(angles, state) > 0; }

}  // namespace graze::model
