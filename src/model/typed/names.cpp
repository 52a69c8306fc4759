#include "model/typed/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/suggestion.hpp"
#include "model/outputs.hpp"
#include "model/surfaces.hpp"
#include "model/typed/functions.hpp"
#include "model/typed/spelling.hpp"

namespace graze::model {
namespace {

using Part = Place::Part;

constexpr int kHighestOrder = 8;

constexpr auto kNamesElsewhere =
    std::to_array<std::array<std::string_view, 2>>({{"H", "step"}, {"pow", "^"}});

// How programs spell a derivative: the text before a name, the text after it, and the primes.
// clang-format off
constexpr auto kDerivativesInCode = std::to_array<std::array<std::string_view, 3>>({
    {"", "dot", "'"}, {"", "_dot", "'"}, {"", "ddot", "''"}, {"", "_ddot", "''"},
    {"", "dotdot", "''"}, {"", "_t", "'"}, {"", "_tt", "''"}, {"d", "", "'"}, {"dd", "", "''"},
    {"d", "dt", "'"}, {"d", "_dt", "'"}});
// clang-format on

bool is_among(std::span<const std::string> names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string_view noun_for(Part part) {
  if (part == Part::equation) return "state";
  if (part == Part::point) return "point";
  if (part == Part::output) return "output";
  return part == Part::definition ? "definition" : "parameter";
}

// What the language itself means by `name`, or "".
std::string_view reserved_meaning(std::string_view name) {
  if (name == "t") return "time";
  if (name == "pi" || name == "π") return "the number pi";
  if (name == kSmoothingName) return "the sharpness of the switches";
  return is_among(function_names(), name) ? "a function" : "";
}

void require_at_most(std::size_t most, std::size_t count, Part part) {
  if (count > most) {
    throw TypedModelError({part, most},
                          fmt::format("a model may have at most {} {}s", most, noun_for(part)));
  }
}

}  // namespace

void require_name(std::string_view name, Place place) {
  if (is_name(name) && name.size() <= kLongestName) return;
  throw TypedModelError(
      place,
      fmt::format("the name of this {} must be up to {} Latin or Greek letters, digits and "
                  "underscores, and start with no digit{}",
                  noun_for(place.part), kLongestName,
                  place.part == Part::equation ? "; write x' or dx/dt for its rate, or x''" : ""));
}

TypedNames::TypedNames(const TypedModel& typed, Model& model) {
  require_at_most(kMostDefinitions, typed.definitions.size(), Part::definition);
  require_at_most(kMostParameters, typed.parameters.size(), Part::parameter);
  for (std::size_t k = 0; typed.structure && k < typed.structure->points.size(); ++k)
    declare_point(typed.structure->points[k], {Part::point, k}, model);
  for (std::size_t k = 0; k < typed.equations.size(); ++k)
    declare_equation(typed.equations[k], {Part::equation, k}, model);
  for (std::size_t k = 0; k < typed.definitions.size(); ++k)
    declare(typed.definitions[k].name, {{Part::definition, k}, {}, typed.definitions[k].text});
  for (std::size_t k = 0; k < typed.parameters.size(); ++k) {
    const std::string& name = typed.parameters[k];
    if (name != kSmoothingName) declare(name, {{Part::parameter, k}, model.add_parameter({name})});
  }
}

TypedNames::TypedNames(const Model& model, std::span<const NamedText> definitions) {
  const auto parameter = [](int k) { return Expr(Variable{VariableKind::parameter, k}); };
  for (int c = 0; c < std::ssize(model.states); ++c)
    entries_[model.states[c]] = {{Part::equation}, Expr(Variable{VariableKind::state, c})};
  const std::vector<Expr> rates = rates_with_reactions(model);
  for (int c = 0; c < std::ssize(model.states); ++c)
    entries_.try_emplace(model.states[c] + '\'', Entry{{Part::equation}, rates[c]});
  for (std::size_t k = 0; k < definitions.size(); ++k)
    entries_[definitions[k].name] = {{Part::definition, k}, {}, definitions[k].text};
  for (int k = 0; k < std::ssize(model.parameters); ++k) {
    if (k != model.smoothing_parameter()) offer(model.parameters[k].name, parameter(k));
  }
  for (const Alias& alias : model.aliases)
    offer(alias.name, parameter(alias.parameter) / parameter(alias.divisor));
}

void TypedNames::offer(const std::string& name, const Expr& value) {
  entries_.try_emplace(name, Entry{{Part::parameter}, value});
}

void TypedNames::settle(const std::string& name, const Expr& value) {
  entries_.at(name).value = value;
  entries_.at(name).is_pending = false;
}

// Once declared, it is a state like any other.
void TypedNames::declare_point(const std::string& name, Place place, Model& model) {
  require_at_most(kMostStates / 2, place.index + 1, Part::point);
  declare(name, {place, {}});
  for (const std::string& state : {name, name + '\''})
    entries_[state] = {{Part::equation}, model.add_state(state), {}, true};
  entries_[name + "''"] = {{Part::equation}, {}, {}, true, true};
}

// The derivatives below the one that it gives are states.
void TypedNames::declare_equation(const NamedText& equation, Place place, Model& model) {
  const std::optional<Derivative> given = left_hand_side(equation.name);
  if (!given && equation.name.find('\'') != std::string::npos &&
      equation.name.find_first_of("*+-") != std::string::npos) {
    throw TypedModelError(
        place, "the key is the highest derivative alone, such as x''; solve the equation for it");
  }
  if (!given) require_name(equation.name, place);
  if (given.value().order > kHighestOrder)
    throw TypedModelError(place, fmt::format("the highest order is {}", kHighestOrder));
  const std::string name(given->of);
  if (const auto known = entries_.find(name + "''");
      known != entries_.end() && known->second.is_pending) {
    throw TypedModelError(
        place,
        fmt::format("'{}' is a point of the structure; give its force under 'forces'", name));
  }
  if (entries_.contains(name))
    throw TypedModelError(place, fmt::format("'{}' has an equation already", name));
  declare(name, {place, model.add_state(name), {}, true});
  for (int order = 1; order < given->order; ++order) {
    const std::string lower = Derivative{name, order}.name();
    entries_[lower] = {place, model.add_state(lower), {}, true};
  }
  entries_[given->name()] = {place, {}, equation.text, true};
  if (model.states.size() > kMostStates)
    throw TypedModelError(place, fmt::format("a model may have at most {} states", kMostStates));
}

void TypedNames::declare(const std::string& name, const Entry& entry) {
  const std::string_view noun = noun_for(entry.place.part);
  require_name(name, entry.place);
  if (const std::string_view meaning = reserved_meaning(name); !meaning.empty()) {
    throw TypedModelError(
        entry.place, fmt::format("'{}' is {}; give this {} another name", name, meaning, noun));
  }
  if (const auto [known, added] = entries_.try_emplace(name, entry); !added) {
    throw TypedModelError(entry.place,
                          fmt::format("'{}' is a {} already, and cannot be a {} as well", name,
                                      noun_for(known->second.place.part), noun));
  }
}

const std::pair<const std::string, TypedNames::Entry>* TypedNames::find(
    std::string_view name) const {
  auto found = entries_.find(name);
  if (found == entries_.end()) {
    found = std::ranges::find(entries_, spelt_out(name),
                              [](const auto& entry) { return spelt_out(entry.first); });
  }
  return found == entries_.end() ? nullptr : &*found;
}

const std::pair<const std::string, TypedNames::Entry>& TypedNames::use(const Term& name) {
  const auto* found = find(Derivative{name.text, name.primes}.name());
  if (found == nullptr) throw TypedModelError(name.place, objection_to(name));
  if (found->second.is_pending) {
    throw TypedModelError(name.place,
                          fmt::format("{} follows from the forces, so they cannot depend on it; an "
                                      "added mass belongs in the mass matrix",
                                      found->first));
  }
  entries_.at(found->first).used = true;
  return *found;
}

void TypedNames::use_all_in(std::string_view text, Place place) {
  for (std::vector<Term> terms = parse(text, place); !terms.empty();) {
    const Term term = terms.back();
    terms.pop_back();
    const auto* found = term.kind == Term::Kind::name ? find(term.text) : nullptr;
    if (found == nullptr || std::exchange(entries_.at(found->first).used, true)) continue;
    if (const Entry& entry = found->second; !entry.value)
      std::ranges::copy(parse(entry.text, entry.place), std::back_inserter(terms));
  }
}

std::vector<Term> TypedNames::parse(std::string_view text, Place place) const {
  return parse_formula(text, place, [&](std::string_view name) { return entries_.contains(name); });
}

std::string TypedNames::objection_to(const Term& name) const {
  const auto is_state = [&](std::string_view other) {
    const auto* found = find(other);
    return found != nullptr && found->second.place.part == Part::equation;
  };
  if (name.primes > 0 && is_state(name.text)) {
    return fmt::format("{} is of a higher order than the equation of {} gives",
                       Derivative{name.text, name.primes}.name(), name.text);
  }
  if (name.primes > 0 && find(name.text) != nullptr)
    return fmt::format("only a state has a derivative, and '{}' is none", name.text);
  if (is_among(function_names(), usual_function_name(name.text)))
    return fmt::format("{0} is a function; write {0}(...)", name.text);
  if (name.text == kSmoothingName)
    return "log10_p may be infinite, so it acts only through step and the other switches";
  if (entries_.empty()) return fmt::format("'{}' is no number", name.text);
  for (const auto& [before, after, primes] : kDerivativesInCode) {
    if (const std::string key = fmt::format("{}{}{}", before, name.text, after); is_state(key)) {
      return fmt::format(
          "unknown name '{0}': the key '{1}' makes a state called {1}; to give the derivative of "
          "{0}, write the key as {0}{2}",
          name.text, key, primes);
    }
    if (!name.text.starts_with(before) || !name.text.substr(before.size()).ends_with(after))
      continue;
    const std::string_view inner =
        name.text.substr(before.size(), name.text.size() - before.size() - after.size());
    if (is_state(inner)) {
      return fmt::format(
          "unknown name '{}': it has no value under parameters; for the derivative, write {}{}",
          name.text, inner, primes);
    }
  }
  if (name.place.part == Part::output) {
    return fmt::format(
        "unknown name '{}': it is no state, definition, parameter or earlier output{}", name.text,
        suggestion_for(name.text));
  }
  return fmt::format(
      "unknown name '{}': it is no state or definition, and has no value under parameters{}",
      name.text, suggestion_for(name.text));
}

std::string TypedNames::suggestion_for(std::string_view name) const {
  if (name == "e") return "; for the exponential function, write exp(...)";
  std::vector<std::string> known = {"t", "pi", "π"};
  for (const auto& entry : entries_) {
    if (is_name(entry.first)) known.push_back(entry.first);
  }
  for (const std::string& start : known) {
    if (name.starts_with(start) && is_among(known, name.substr(start.size()))) {
      return fmt::format("; did you mean '{}*{}'?", start, name.substr(start.size()));
    }
  }
  return formats::did_you_mean(name, known);
}

void TypedNames::require_function(const Term& call) const {
  if (is_among(function_names(), usual_function_name(call.text))) return;
  if (entries_.contains(call.text) || call.text == "t" || call.text == "pi") {
    throw TypedModelError(
        call.place,
        fmt::format("'{0}' is not a function; write {0} alone, or {0}*(...) for a product",
                    call.text));
  }
  if (std::ranges::count(kMeasureNames, call.text) > 0) {
    throw TypedModelError(call.place,
                          fmt::format("{} is taken over a whole orbit, so it can stand only under "
                                      "'outputs'",
                                      call.text));
  }
  std::string advice = formats::did_you_mean(call.text, function_names());
  for (const auto& [elsewhere, here] : kNamesElsewhere) {
    if (call.text == elsewhere) advice = fmt::format("; did you mean '{}'?", here);
  }
  if (call.place.part == Part::output) {
    const std::string near = formats::did_you_mean(
        call.text, std::vector<std::string>(kMeasureNames.begin(), kMeasureNames.end()));
    if (!near.empty() || advice.empty())
      advice = near.empty()
                   ? fmt::format("; an orbit's measures are {}", fmt::join(kMeasureNames, ", "))
                   : near;
  }
  if (advice.empty())
    advice = fmt::format("; the functions are {}", fmt::join(function_names(), ", "));
  throw TypedModelError(call.place, fmt::format("unknown function '{}'{}", call.text, advice));
}

void TypedNames::require_all_used() const {
  // Definitions first: an unused one may be why a parameter is unused.
  for (const Part part : {Part::definition, Part::parameter}) {
    for (const auto& [name, entry] : entries_) {
      if (entry.used || entry.place.part != part) continue;
      throw TypedModelError(
          entry.place, fmt::format("the {} '{}' is not used by the equations; use it or remove it",
                                   noun_for(part), name));
    }
  }
}

}  // namespace graze::model
