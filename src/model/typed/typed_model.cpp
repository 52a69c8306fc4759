#include "model/typed/typed_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "expression/calculus.hpp"
#include "model/symmetry.hpp"
#include "model/typed/formula.hpp"
#include "model/typed/functions.hpp"
#include "model/typed/names.hpp"

namespace graze::model {
namespace {

// Where the frequency is a positive multiple of one parameter or of its inverse, says in the
// parameter's range that it must be positive.
void bound_frequency(Model& model) {
  const auto is_positive = [](const Expr& e) { return e.op() == Op::constant && e.value() > 0; };
  Expr factor = model.frequency;
  while (factor.op() == Op::multiply || factor.op() == Op::divide) {
    if (!is_positive(factor.left()) && !is_positive(factor.right())) return;
    factor = is_positive(factor.left()) ? factor.right() : factor.left();
  }
  if (factor.op() != Op::variable) return;
  Parameter& parameter = model.parameters[factor.variable().index];
  parameter.description = "sets the forcing frequency";
  parameter.lowest = 0;
  parameter.lowest_excluded = true;
}

class ModelBuilder {
 public:
  explicit ModelBuilder(const TypedModel& typed)
      : typed_(typed), names_(typed, model_), definitions_(typed.definitions.size()) {}

  Model build() {
    model_.name = "typed";
    if (typed_.equations.empty()) throw TypedModelError({}, "the model has no equations");
    read_frequency();
    for (std::size_t k = 0; k < typed_.equations.size(); ++k) {
      model_.rates.push_back(
          functions_.periodic(value_of(typed_.equations[k].text, {Place::Part::equation, k})));
    }
    names_.require_all_used();
    resolve_switches();
    require_forcing();
    model_.odd_symmetry = has_odd_symmetry(model_);
    return model_;
  }

 private:
  void read_frequency() {
    model_.frequency = value_of(typed_.frequency, {Place::Part::frequency}).rest;
    functions_.set_frequency(model_.frequency, model_.parameters.size());
    frequency_known_ = true;
    bound_frequency(model_);
  }

  void resolve_switches() {
    const auto mention =
        std::find(typed_.parameters.begin(), typed_.parameters.end(), kSmoothingName);
    if (functions_.switches().empty() && mention != typed_.parameters.end()) {
      throw TypedModelError(
          {Place::Part::parameter, static_cast<std::size_t>(mention - typed_.parameters.begin())},
          "log10_p smooths switches, and the equations have none; remove it");
    }
    const std::vector<Expr> meanings = declare_switches(functions_.switches(), model_);
    model_.rates = rewrite(model_.rates, [&](const Expr& node) -> std::optional<Expr> {
      if (node.op() != Op::variable || !node.depends_on(VariableKind::mode)) return std::nullopt;
      return meanings[node.variable().index];
    });
  }

  void require_forcing() const {
    const auto is_forced = [](const Expr& rate) { return rate.depends_on(VariableKind::phase); };
    if (std::none_of(model_.rates.begin(), model_.rates.end(), is_forced)) {
      throw TypedModelError(
          {Place::Part::equation, model_.rates.size() - 1, 0},
          "no equation depends on t; the system must be forced periodically, as by A*cos(Omega*t)");
    }
  }

  // NOLINTBEGIN(misc-no-recursion): once for each definition at most
  LinearInTime value_of(std::string_view text, Place place) {
    characters_ += text.size();
    if (characters_ > kMostCharacters) {
      throw TypedModelError(
          place, fmt::format("the model's expressions have more than {} characters in all",
                             kMostCharacters));
    }
    std::vector<LinearInTime> stack;
    for (const Term& term : parse_formula(text, place)) {
      const LinearInTime value = value_of(term, std::span(stack).last(term.operands));
      stack.resize(stack.size() - term.operands);
      stack.push_back(value);
    }
    return stack.back();
  }

  LinearInTime value_of(const Term& term, std::span<const LinearInTime> operands) {
    if (term.kind == Term::Kind::number) return {term.number};
    if (term.kind == Term::Kind::call) names_.require_function(term);
    if (term.kind != Term::Kind::name) return functions_.apply(term, operands);
    if (term.text == "pi") return {std::numbers::pi};
    if (term.text == "t") return varying(term, {0, 1, term.place});
    const TypedNames::Entry& entry = names_.use(term);
    if (entry.place.part == Place::Part::equation) return varying(term, {entry.variable});
    if (entry.place.part == Place::Part::parameter) return {entry.variable};
    return definition(term, entry.place);
  }

  LinearInTime definition(const Term& name, const Place& place) {
    std::optional<LinearInTime>& value = definitions_[place.index];
    if (value) return *value;
    if (const auto start = std::find(open_.begin(), open_.end(), name.text); start != open_.end()) {
      std::string cycle;
      for (auto link = start; link != open_.end(); ++link) cycle += fmt::format("{} -> ", *link);
      throw TypedModelError(
          name.place, fmt::format("'{0}' is defined in terms of itself: {1}{0}", name.text, cycle));
    }
    open_.push_back(name.text);
    value = value_of(typed_.definitions[place.index].text, place);
    open_.pop_back();
    return *value;
  }
  // NOLINTEND(misc-no-recursion)

  [[nodiscard]] LinearInTime varying(const Term& name, LinearInTime value) const {
    if (frequency_known_) return value;
    throw TypedModelError(
        name.place,
        fmt::format("the frequency may depend only on parameters, not on '{}'", name.text));
  }

  const TypedModel& typed_;
  Model model_;
  TypedNames names_;
  TypedFunctions functions_;
  std::vector<std::optional<LinearInTime>> definitions_;
  std::vector<std::string_view> open_;  // The definitions being read, outermost first.
  std::size_t characters_ = 0;
  bool frequency_known_ = false;
};

}  // namespace

Model build_model(const TypedModel& typed) { return ModelBuilder(typed).build(); }

}  // namespace graze::model
