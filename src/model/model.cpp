#include "model/model.hpp"

#include <algorithm>
#include <cmath>

namespace graze::model {
namespace {

// p itself.
Expr sharpness(Model& model) {
  if (const auto index = model.find_parameter(kSmoothingName)) {
    return pow(10, Expr(Variable{VariableKind::parameter, *index}));
  }
  return pow(10, model.add_parameter({.name = std::string(kSmoothingName),
                                      .description = "sharpness of the switches; inf is exact",
                                      .default_value = 2,
                                      .lowest = 0,
                                      .highest = 6}));
}

Expr add_switch(Model& model, Switch added, const Expr& logistic_argument) {
  const Expr mode(Variable{VariableKind::mode, static_cast<int>(model.switches.size())});
  model.switches.push_back(std::move(added));
  return either(logistic(logistic_argument), mode);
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

Expr Model::step(const Expr& g) {
  const Expr level = sharpness(*this) * g;
  return add_switch(*this, {g, level}, level);
}

Expr Model::outside(const Expr& x) {
  // Keeps ln x^2 and three derivatives finite at x = 0, and changes no other value.
  constexpr double kTiny = 1e-60;
  const Expr p = sharpness(*this);
  const Expr square = x * x;
  return add_switch(*this, {square - 1, p * (square - 1)}, p * log(square + kTiny));
}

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
