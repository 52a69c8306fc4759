#include "config/study_barriers.hpp"

#include <fmt/format.h>

#include <cmath>

#include "config/study_model.hpp"
#include "model/barrier_checks.hpp"

namespace graze::config {
namespace {

std::optional<std::string> bound_in(const YamlNode& node, double open) {
  const std::optional<double> number = formats::parse_number(node.text());
  if (!number || !std::isinf(*number)) return node.text();
  if (*number != open)
    node.fail("limits are [low, high]; only the low one may be -inf, and the high one inf");
  return std::nullopt;
}

// The barriers are declared in the order of the file.
const YamlNode& node_of(const YamlNode& typed, const model::Model& model, int surface) {
  const auto first = std::ranges::find_if(model.switches, &model::Switch::is_barrier);
  if (model.switches[surface].is_wall())
    return impacts_under(typed)[surface - (first - model.switches.begin())];
  std::size_t entry = 0;
  for (int k = 1; k <= surface; ++k) {
    const model::Switch& before = model.switches[k - 1];
    entry += before.kind == model::Switch::Kind::limit && before.state != model.switches[k].state
                 ? 1
                 : 0;
  }
  return typed.at("limits").children.at(entry);
}

}  // namespace

std::span<const YamlNode> impacts_under(const YamlNode& model) {
  const YamlNode* impacts = model.find("impacts");
  if (impacts == nullptr || impacts->kind == YamlNode::Kind::empty) return {};
  return impacts->is_list() ? std::span(impacts->children) : std::span(impacts, 1);
}

void read_barriers(const YamlNode& model, model::TypedModel& typed) {
  for (const YamlNode& impact : impacts_under(model)) {
    if (!impact.is_map()) impact.fail("an impact is written {gap: 1 - x, then: {v: -r*v}}");
    impact.allow_only({"gap", "then"});
    const YamlNode& then = impact.at("then");
    if (!then.is_map() || then.children.empty())
      then.fail("'then' gives the states that jump, with their new values, as in {v: -r*v}");
    typed.impacts.push_back({impact.at("gap").text(), named_texts(&then)});
  }
  const YamlNode* limits = model.find("limits");
  if (limits == nullptr) return;
  for (const YamlNode& entry : limits->entries()) {
    if (!entry.is_list() || entry.children.size() != 2)
      entry.fail("limits are written [low, high]");
    typed.limits.push_back({entry.key,
                            {bound_in(entry.children[0], -model::kInfinity),
                             bound_in(entry.children[1], model::kInfinity)}});
    if (!typed.limits.back().bounds[0] && !typed.limits.back().bounds[1])
      entry.fail("one of the limits must be finite");
  }
}

void check_barriers(const YamlNode& model, const YamlNode& given, const study::Study& study) {
  if (!study.model->has_barriers()) return;
  for (const std::vector<double>& parameters : study.sample_parameters()) {
    if (const auto fault = model::first_faulty_barrier(*study.model, parameters))
      node_of(model, *study.model, fault->surface)
          .fail(fmt::format("in the study '{}', {}", study.name, fault->what));
    if (study.start.empty()) continue;
    if (const auto fault = model::barrier_passed_by(*study.model, parameters, study.start))
      given.at("start").fail_at_key("this start " + fault->what);
  }
}

}  // namespace graze::config
