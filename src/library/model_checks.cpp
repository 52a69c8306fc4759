#include "library/model_checks.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "expression/calculus.hpp"
#include "formats/input_error.hpp"
#include "model/barrier_checks.hpp"
#include "model/symmetry.hpp"
#include "orbit/mesh/segment.hpp"

namespace graze {
namespace {

using model::Expr;
using model::VariableKind;

void require(bool holds, const std::string& rule) {
  if (!holds) throw formats::InputError({"the model"}, rule);
}

void check_variables(const model::Model& model) {
  std::vector<Expr> roots = model.rates;
  roots.push_back(model.frequency);
  for (const model::Switch& each : model.switches) {
    roots.insert(roots.end(), {each.surface, each.level});
    roots.insert(roots.end(), each.jump.begin(), each.jump.end());
    require(!each.is_wall() || each.jump.size() == model.states.size(),
            "it must declare all its states before any impact");
  }
  const auto count_of = [&](VariableKind kind) -> std::size_t {
    if (kind == VariableKind::state) return model.states.size();
    if (kind == VariableKind::parameter) return model.parameters.size();
    return kind == VariableKind::mode ? model.switches.size() : 1;
  };
  model::rewrite(roots, [&](const Expr& node) -> std::optional<Expr> {
    require(node.op() != model::Op::variable ||
                static_cast<std::size_t>(node.variable().index) < count_of(node.variable().kind),
            "it uses a state, parameter or switch that it does not declare");
    return std::nullopt;
  });
}

// By evaluation at an arbitrary state, for rates whose periodicity rests on a parameter's value.
bool repeats_at(const model::Model& model, const std::vector<double>& parameters) {
  constexpr double kRounding = 1e-9;
  const std::vector<Expr> rates = model::choose_variant(model.rates, model.is_exact(parameters));
  std::vector<double> states(model.states.size());
  for (std::size_t c = 0; c < states.size(); ++c) states[c] = 0.3 + 0.2 * std::sin(1.0 + c);
  const std::vector<double> modes(model.switches.size(), 0.5);
  const auto at = [&](double phase) {
    return model::evaluate(rates, {states, parameters, phase, modes});
  };
  const auto [now, later, between] = std::array{at(0.7), at(0.7 + 2 * std::numbers::pi), at(2.9)};
  for (std::size_t c = 0; c < now.size(); ++c) {
    if (std::abs(later[c] - now[c]) > kRounding * (std::abs(now[c]) + std::abs(between[c])))
      return false;
  }
  return true;
}

}  // namespace

void check_model(const model::Model& model) {
  require(!model.name.empty(), "it needs a name");
  require(model.states.size() >= 2, "it needs at least two states");
  require(model.rates.size() == model.states.size(), "it needs one rate for each state");
  require(!model.frequency.depends_on(VariableKind::state) &&
              !model.frequency.depends_on(VariableKind::phase) &&
              !model.frequency.depends_on(VariableKind::mode),
          "its frequency may depend on parameters only");
  require(model.switches.size() <= orbit::Mode::kMostSwitches,
          "it may have at most " + std::to_string(orbit::Mode::kMostSwitches) + " switches");
  check_variables(model);
  const std::set<int> angles(model.angles.begin(), model.angles.end());
  require(
      angles.size() == model.angles.size() &&
          (angles.empty() || (*angles.begin() >= 0 && *angles.rbegin() < std::ssize(model.states))),
      "its angles must be distinct indices of its states");
  for (const std::vector<int>& group : model.kindred) {
    require(
        std::ranges::all_of(group, [&](int c) { return c >= 0 && c < std::ssize(model.states); }),
        "its kindred states must be indices of its states");
  }
  require(model.finer == nullptr, "only a study file's structure may have a finer model");
  std::set<std::string> names(model.states.begin(), model.states.end());
  for (const model::Parameter& parameter : model.parameters) names.insert(parameter.name);
  require(names.size() == model.states.size() + model.parameters.size(),
          "its states and parameters need distinct names");
}

void check_study_of_model(const study::Study& study) {
  const model::Model& model = *study.model;
  require(!study::first_false_angle(study),
          "its rates must depend on each of its angles, and be 2 pi periodic in it");
  for (const std::vector<double>& parameters : study.sample_parameters()) {
    if (const auto fault = model::first_faulty_barrier(model, parameters))
      require(false, fault->what);
    if (study.start.empty()) continue;
    if (const auto fault = model::barrier_passed_by(model, parameters, study.start))
      require(false, "the start " + fault->what);
  }
  if (std::ranges::all_of(model.rates, model::is_periodic)) return;
  for (std::int64_t section = 0; section < study.section_count(); ++section) {
    std::vector<double> parameters = study.section_parameters(section);
    for (const auto& window : {std::optional(study.vary), study.loci, study.cusp_loci}) {
      if (window)
        parameters[window->parameter] = std::lerp(window->low, window->high, std::numbers::inv_pi);
    }
    require(repeats_at(model, parameters), "its rates must be 2 pi periodic in the phase");
  }
}

}  // namespace graze
