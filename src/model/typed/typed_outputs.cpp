#include "model/typed/typed_outputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "expression/calculus.hpp"
#include "model/typed/reader.hpp"

namespace graze::model {
namespace {

class OutputBuilder {
 public:
  OutputBuilder(const Model& model, std::span<const NamedText> definitions)
      : model_(model), reader_(TypedNames(model, definitions)) {
    reader_.set_frequency(model.frequency, model.parameters.size());
    reader_.names.offer(std::string(kAmplitudeName), reading(-1));
    reader_.own_call = [this](const Term& call, auto operands) { return measure(call, operands); };
    reader_.functions.declare_switch = [this](const Term& call, const TypedSwitch& use) {
      return switch_of(call, use);
    };
  }

  void add(const NamedText& output, Place place) {
    require_name(output.name, place);
    const LinearInTime value = reader_.value_of(output.text, place);
    if (!is_fixed(value.rest) || !value.slope.is(0)) {
      place.offset = 0;
      throw TypedModelError(place,
                            "this changes along an orbit; put the states and t inside peak, "
                            "highest, lowest, mean, rms, harmonic or lag");
    }
    outputs_.list.push_back({output.name, output.text, value.rest, wrap_of(value.rest)});
    reader_.names.offer(output.name, value.rest);
  }

  Outputs finish() { return std::move(outputs_); }

 private:
  [[nodiscard]] Expr reading(std::ptrdiff_t k) const {
    return Expr(
        Variable{VariableKind::parameter, static_cast<int>(std::ssize(model_.parameters) + 1 + k)});
  }

  std::optional<Expr> measure(const Term& call, std::span<const LinearInTime> operands) {
    const auto* name = std::ranges::find(kMeasureNames, call.text);
    if ((call.text == "max" || call.text == "min") && operands.size() == 1) {
      throw TypedModelError(
          call.place,
          fmt::format(
              "{} takes two arguments; over an orbit, write highest(...), lowest(...) or peak(...)",
              call.text));
    }
    if (name == kMeasureNames.end()) return std::nullopt;
    Reading added{Measure(name - kMeasureNames.begin()), reader_.functions.periodic(operands[0])};
    const bool ordered = added.measure == Measure::harmonic || added.measure == Measure::lag;
    if (operands.size() != (ordered ? 2 : 1)) {
      throw TypedModelError(call.place,
                            fmt::format("write {}({})", call.text, ordered ? "x, n" : "x"));
    }
    if (ordered) {
      const Expr order = without_time(operands[1]);
      added.order = order.op() == Op::constant ? order.value() : 0;
      if (!(added.order > 0 && added.order <= kHighestOrderOfHarmonic)) {
        throw TypedModelError(
            call.place, fmt::format("the n of {}(x, n) is a number above 0 and up to {}, such as 3 "
                                    "or 1/2; mean(x) is the constant part",
                                    call.text, kHighestOrderOfHarmonic));
      }
      require_fraction(added.order, call);
    }
    outputs_.readings.push_back(added);
    return reading(std::ssize(outputs_.readings) - 1);
  }

  // An orbit has nothing at 0.333 times the forcing frequency, however much it has at a third.
  static void require_fraction(double order, const Term& call) {
    constexpr int kMostPeriods = 64;
    for (int periods = 1; periods <= kMostPeriods; ++periods) {
      if (std::abs(std::remainder(order * periods, 1)) < 1e-12 * order * periods) return;
    }
    throw TypedModelError(call.place,
                          fmt::format("no orbit of up to {} periods has a harmonic {}; write a "
                                      "fraction exactly, as in 1/3",
                                      kMostPeriods, order));
  }

  Expr switch_of(const Term& call, const TypedSwitch& use) {
    // The other switches may repeat a force of the model. This one asks for a size.
    const bool is_size = call.text == "abs" && call.place.part == Place::Part::output;
    const std::vector<int> parameters = variables_in(use.argument, VariableKind::parameter);
    const std::vector<int> modes = variables_in(use.argument, VariableKind::mode);
    if (!is_size && (modes.empty() || modes.back() < std::ssize(model_.switches)) &&
        (parameters.empty() || parameters.back() < std::ssize(model_.parameters))) {
      if (const std::optional<Expr> known = as_switch_of(model_, use)) return *known;
    }
    if (model_.switches.size() + outputs_.surfaces.size() == kMostSwitches) {
      throw TypedModelError(use.place, fmt::format("the model and its outputs may have at most {} "
                                                   "switches in all",
                                                   kMostSwitches));
    }
    outputs_.surfaces.push_back(use.outside ? use.argument * use.argument - 1 : use.argument);
    return Expr(Variable{VariableKind::mode,
                         static_cast<int>(model_.switches.size() + outputs_.surfaces.size()) - 1});
  }

  [[nodiscard]] double wrap_of(const Expr& value) const {
    double wrap = 0;
    for (int k = 0; k < std::ssize(outputs_.readings); ++k) {
      if (outputs_.readings[k].measure != Measure::lag) continue;
      const Expr slope = differentiate({&value, 1}, reading(k).variable())[0];
      if (slope.op() != Op::constant) return 0;
      const double step = 2 * std::numbers::pi * std::abs(slope.value());
      if (step > 0 && (wrap == 0 || step < wrap)) wrap = step;
    }
    return wrap;
  }

  const Model& model_;
  TextReader reader_;
  Outputs outputs_;
};

}  // namespace

Outputs build_outputs(const Model& model, std::span<const NamedText> definitions,
                      std::span<const NamedText> outputs) {
  if (outputs.size() > kMostOutputs) {
    throw TypedModelError({Place::Part::output, kMostOutputs},
                          fmt::format("a study may have at most {} outputs", kMostOutputs));
  }
  OutputBuilder builder(model, definitions);
  for (std::size_t k = 0; k < outputs.size(); ++k)
    builder.add(outputs[k], {Place::Part::output, k});
  Outputs built = builder.finish();
  if (model.finer) {
    built.finer =
        std::make_shared<const Outputs>(build_outputs(model.finer->model, definitions, outputs));
  }
  return built;
}

}  // namespace graze::model
