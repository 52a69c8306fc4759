#include "experiment/data/column_meaning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <numbers>

#include "expression/calculus.hpp"

namespace graze::experiment {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

bool is_close(double a, double b) { return std::abs(a - b) < 1e-6 * std::abs(b); }

/// The number c if the model's frequency is c times the parameter, and otherwise 0.
double frequency_factor(const model::Model& model, int parameter) {
  std::vector<double> values(model.parameters.size());
  double factor = 0;
  for (const double trial : {1.3, 2.9}) {
    std::ranges::fill(values, 0.7 * trial * trial);
    values[parameter] = trial;
    const double ratio =
        model::evaluate(std::span(&model.frequency, 1), {{}, values, 0, {}}).front() / trial;
    if (!(ratio > 0) || (factor != 0 && !is_close(ratio, factor))) return 0;
    factor = ratio;
  }
  return factor;
}

std::optional<Unit> sure_unit(const Heading& heading) {
  const std::optional<Unit> unit = heading.unit_is_sure ? find_unit(heading.unit) : std::nullopt;
  return unit && unit->kind != Unit::Kind::scaled ? unit : std::nullopt;
}

Conversion between(const Unit& from, const Unit& to) {
  if (from.symbol == to.symbol) return {};
  return {from.size / to.size, fmt::format("converted from {} to {}", from.symbol, to.symbol)};
}

/// A typed model declares no units, so only its user can tell whether this one is right.
Conversion as_it_stands(const std::string& name, const Heading& heading) {
  if (!heading.unit_is_sure || heading.unit.empty() ||
      (find_unit(heading.unit) && !sure_unit(heading)))
    return {};
  return {.note = fmt::format("not converted, so {} must be in {}", name, heading.unit)};
}

/// An output's expression, as far as its text shows what kind of thing it is.
class Formula {
 public:
  explicit Formula(const model::Output& output) : text_(output.text), is_phase_(output.wrap != 0) {
    std::erase(text_, ' ');
  }

  [[nodiscard]] bool may_be(Manner manner) const {
    switch (manner) {
      case Manner::rms:
        return has({"rms(", "sqrt(", "^0.5", "0.707", "1.41", "0.353", "2.82"});
      case Manner::peak_to_peak:
        return (has({"highest("}) && has({"lowest("}) && !has({"/2", "0.5*", "*0.5"})) ||
               is_doubled();
      case Manner::decibels:
        return has({"log10(", "log(", "ln("});
      case Manner::degrees:
        return has({"180", "360", "57.29", "57.3"});
      case Manner::phase:
        return is_phase_ || has({"lag(", "atan", "acos(", "asin("});
      case Manner::peak:
        return !is_phase_ && !(has({"rms("}) && !has({"sqrt(", "^0.5", "1.41", "0.707"})) &&
               !(text_.starts_with("highest(") && has({")-lowest("}) && !has({"/2"}));
    }
    return true;
  }

  [[nodiscard]] bool is_in_decibels() const { return has({"20*log10(", "10*log10("}); }

 private:
  [[nodiscard]] bool has(std::initializer_list<std::string_view> parts) const {
    return std::ranges::any_of(parts, [&](auto part) { return text_.find(part) != text_.npos; });
  }

  /// Whether a factor is 2, or that times a power of ten.
  [[nodiscard]] bool is_doubled() const {
    const auto is_within = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.'; };
    for (std::size_t i = text_.find('2'); i != std::string::npos; i = text_.find('2', i + 1)) {
      const char before = i == 0 ? '(' : text_[i - 1];
      const std::size_t end = std::min(text_.find_first_not_of(".0", i + 1), text_.size());
      const char after = end == text_.size() ? ')' : text_[end];
      if (is_within(before) || before == '^' || before == '/' || before == ',') continue;
      if (after == 'e' || (after == '*' && text_.compare(end, 3, "*pi") != 0) ||
          (before == '*' && !is_within(after)))
        return true;
    }
    return false;
  }

  std::string text_;
  bool is_phase_;
};

constexpr std::array kExamples = {
    "rms(x)", "highest(x) - lowest(x)", "20*log10(peak(x))", "180/pi*lag(x, 1)", "lag(x, 1)",
    "peak(x)"};

}  // namespace

bool is_the_frequency(const model::Model& model, int parameter) {
  return frequency_factor(model, parameter) != 0;
}

Conversion conversion_to(const model::Model& model, int parameter, const std::string& name,
                         const Heading& heading) {
  const double factor = frequency_factor(model, parameter);
  for (const Manner manner :
       {Manner::rms, Manner::peak_to_peak, Manner::decibels, Manner::degrees}) {
    if (!heading.says(manner) || says(name, manner)) continue;
    return {.fault = fmt::format("holds {}, but nothing says that the parameter {} is in those",
                                 experiment::name(manner), name)};
  }
  const std::optional<Unit> unit = sure_unit(heading);
  if (factor == 0 || !unit) return as_it_stands(name, heading);
  if (unit->kind != Unit::Kind::frequency)
    return {.fault = fmt::format("is in {}, but {} is a frequency", unit->symbol, name)};
  for (const char* symbol : {"Hz", "kHz", "rad/s", "rpm"}) {
    const Unit own = find_unit(symbol).value_or(Unit{});
    if (is_close(factor, kTurn * own.size)) return between(*unit, own);
  }
  return as_it_stands(name, heading);
}

Conversion conversion_to(const model::Output& output, const Heading& heading) {
  const Formula formula(output);
  const auto but = [&](const std::string& claim, const std::string& advice = "") {
    return Conversion{
        .fault = fmt::format("{}, but {} is {}{}", claim, output.name, output.text, advice)};
  };
  const bool is_phase = output.wrap != 0;
  for (const Manner manner : {Manner::rms, Manner::peak_to_peak, Manner::decibels, Manner::phase,
                              Manner::degrees, Manner::peak}) {
    if (!heading.says(manner) || says(output.name, manner) || formula.may_be(manner)) continue;
    if (manner == Manner::degrees && is_phase) continue;
    return but(fmt::format("holds {}", name(manner)),
               fmt::format("; define an output such as {}", kExamples.at(std::size_t(manner))));
  }
  const std::optional<Unit> unit =
      is_phase && heading.says(Manner::degrees) ? find_unit("deg") : sure_unit(heading);
  if (!unit) return as_it_stands(output.name, heading);
  const std::string claim = fmt::format("is in {}", unit->symbol);
  if (is_phase) {
    if (unit->kind != Unit::Kind::angle) return but(claim, ", a phase");
    for (const char* symbol : {"deg", "rad"}) {
      const Unit own = find_unit(symbol).value_or(Unit{});
      if (is_close(std::abs(output.wrap) * own.size, 1)) return between(*unit, own);
    }
    return but(claim, ", a phase in another unit");
  }
  // A speed of turning may be in rad/s or rpm.
  if (unit->symbol.ends_with("Hz") && output.text.find("pi") == std::string::npos)
    return but(claim);
  if (formula.is_in_decibels() && !heading.says(Manner::decibels)) return but(claim);
  return as_it_stands(output.name, heading);
}

}  // namespace graze::experiment
