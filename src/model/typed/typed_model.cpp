#include "model/typed/typed_model.hpp"

#include <algorithm>
#include <utility>

#include "expression/calculus.hpp"
#include "model/symmetry.hpp"
#include "model/typed/barriers.hpp"
#include "model/typed/reader.hpp"
#include "model/typed/spelling.hpp"
#include "model/typed/typed_structure.hpp"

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
      : typed_(typed), reader_(TypedNames(typed, model_)) {}

  Model build() {
    model_.name = "typed";
    if (typed_.equations.empty() && !typed_.structure)
      throw TypedModelError({}, "the model has no equations");
    read_frequency();
    std::vector<Expr> of_modes;
    if (typed_.structure) of_modes = read_structure(*typed_.structure, reader_, model_);
    for (std::size_t k = 0; k < typed_.equations.size(); ++k) {
      const Derivative given = left_hand_side(typed_.equations[k].name).value();
      for (int order = 1; order <= given.order; ++order) {
        const Term rate{.kind = Term::Kind::name,
                        .text = given.of,
                        .place = {Place::Part::equation, k, 0},
                        .primes = order};
        model_.rates.push_back(reader_.functions.periodic(reader_.value_of(rate)));
      }
    }
    model_.rates.insert(model_.rates.end(), of_modes.begin(), of_modes.end());
    read_barriers(typed_, reader_, model_);
    for (std::size_t k = 0; k < typed_.outputs.size(); ++k)
      reader_.names.use_all_in(typed_.outputs[k].text, {Place::Part::output, k});
    reader_.names.require_all_used();
    resolve_switches();
    require_forcing();
    model_.odd_symmetry = has_odd_symmetry(model_);
    return model_;
  }

 private:
  void read_frequency() {
    model_.frequency = reader_.value_of(typed_.frequency, {Place::Part::frequency}).rest;
    reader_.set_frequency(model_.frequency, model_.parameters.size());
    bound_frequency(model_);
  }

  void resolve_switches() {
    const auto mention =
        std::find(typed_.parameters.begin(), typed_.parameters.end(), kSmoothingName);
    if (reader_.functions.switches().empty() && !model_.has_barriers() &&
        mention != typed_.parameters.end()) {
      throw TypedModelError(
          {Place::Part::parameter, static_cast<std::size_t>(mention - typed_.parameters.begin())},
          "log10_p smooths switches, and the equations have none; remove it");
    }
    std::vector<Switch> barriers = std::exchange(model_.switches, {});
    const std::vector<Expr> meanings = declare_switches(reader_.functions.switches(), model_);
    // It changes nothing in walls and limits, but asking for them to be exact is no mistake.
    if (meanings.empty() && mention != typed_.parameters.end()) model_.sharpness();
    const auto resolved = [&](std::span<const Expr> roots) {
      return substitute(roots, VariableKind::mode,
                        [&](const Expr& /*mode*/, int k) { return meanings[k]; });
    };
    model_.rates = resolved(model_.rates);
    for (Switch& barrier : barriers) {
      barrier.surface = barrier.level = resolved({&barrier.surface, 1})[0];
      barrier.jump = resolved(barrier.jump);
      model_.switches.push_back(std::move(barrier));
    }
    if (model_.switches.size() > kMostSwitches) {
      throw TypedModelError(
          {}, fmt::format("a model may have at most {} switches, walls and limits in all",
                          kMostSwitches));
    }
  }

  void require_forcing() const {
    const auto is_forced = [](const Expr& rate) { return rate.depends_on(VariableKind::phase); };
    const auto moves = [&](const Switch& each) {
      return is_forced(each.surface) || std::ranges::any_of(each.jump, is_forced);
    };
    if (std::ranges::none_of(model_.rates, is_forced) &&
        std::ranges::none_of(model_.switches, moves)) {
      if (typed_.structure) {
        throw TypedModelError({},
                              "no force or load depends on t; the structure must be forced "
                              "periodically, as by A*cos(Omega*t)");
      }
      throw TypedModelError(
          {Place::Part::equation, typed_.equations.size() - 1, 0},
          "no equation depends on t; the system must be forced periodically, as by A*cos(Omega*t)");
    }
  }

  const TypedModel& typed_;
  Model model_;
  TextReader reader_;
};

}  // namespace

Model build_model(const TypedModel& typed) { return ModelBuilder(typed).build(); }

double constant_value(std::string_view text) {
  const Expr value = TextReader({}).value_of(text, {}).rest;
  return evaluate({&value, 1}, {})[0];
}

}  // namespace graze::model
