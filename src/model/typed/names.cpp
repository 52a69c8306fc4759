#include "model/typed/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "formats/suggestion.hpp"
#include "model/typed/functions.hpp"

namespace graze::model {
namespace {

using Part = Place::Part;

// clang-format off
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kNamesElsewhere = {{
    {"ln", "log"}, {"sgn", "sign"}, {"heaviside", "step"}, {"Heaviside", "step"}, {"H", "step"},
    {"pow", "^"}}};
// clang-format on

bool is_among(std::span<const std::string> names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string_view noun_for(Part part) {
  if (part == Part::equation) return "state";
  return part == Part::definition ? "definition" : "parameter";
}

// What the language itself means by `name`, or "".
std::string_view reserved_meaning(std::string_view name) {
  if (name == "t") return "time";
  if (name == "pi") return "the number pi";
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

TypedNames::TypedNames(const TypedModel& typed, Model& model) {
  require_at_most(kMostStates, typed.equations.size(), Part::equation);
  require_at_most(kMostDefinitions, typed.definitions.size(), Part::definition);
  require_at_most(kMostParameters, typed.parameters.size(), Part::parameter);
  for (std::size_t k = 0; k < typed.equations.size(); ++k) {
    declare(typed.equations[k].name, {Part::equation, k}, model.add_state(typed.equations[k].name));
  }
  for (std::size_t k = 0; k < typed.definitions.size(); ++k) {
    declare(typed.definitions[k].name, {Part::definition, k}, {});
  }
  for (std::size_t k = 0; k < typed.parameters.size(); ++k) {
    const std::string& name = typed.parameters[k];
    if (name != kSmoothingName) declare(name, {Part::parameter, k}, model.add_parameter({name}));
  }
}

void TypedNames::declare(const std::string& name, Place place, const Expr& variable) {
  const std::string_view noun = noun_for(place.part);
  if (!is_name(name) || name.size() > kLongestName) {
    throw TypedModelError(
        place, fmt::format("the name of a {} is up to {} ASCII letters, digits and underscores, "
                           "and starts with no digit{}",
                           noun, kLongestName,
                           place.part == Part::equation ? "; x: v means dx/dt = v" : ""));
  }
  if (const std::string_view meaning = reserved_meaning(name); !meaning.empty()) {
    throw TypedModelError(
        place, fmt::format("'{}' is {}; give this {} another name", name, meaning, noun));
  }
  const auto [entry, added] =
      entries_.try_emplace(name, Entry{place, variable, place.part == Part::equation});
  if (!added) {
    throw TypedModelError(place, fmt::format("'{}' is a {} already, and cannot be a {} as well",
                                             name, noun_for(entry->second.place.part), noun));
  }
}

const TypedNames::Entry& TypedNames::use(const Term& name) {
  if (const auto found = entries_.find(name.text); found != entries_.end()) {
    found->second.used = true;
    return found->second;
  }
  if (is_among(function_names(), name.text)) {
    throw TypedModelError(name.place, fmt::format("{0} is a function; write {0}(...)", name.text));
  }
  if (name.text == kSmoothingName) {
    throw TypedModelError(
        name.place, "log10_p may be infinite, so it acts only through step and the other switches");
  }
  throw TypedModelError(
      name.place,
      fmt::format(
          "unknown name '{}': it is no state or definition, and has no value under parameters{}",
          name.text, suggestion_for(name.text)));
}

std::string TypedNames::suggestion_for(std::string_view name) const {
  std::vector<std::string> known = {"t", "pi"};
  for (const auto& entry : entries_) known.push_back(entry.first);
  for (const std::string& start : known) {
    if (name.starts_with(start) && is_among(known, name.substr(start.size()))) {
      return fmt::format("; did you mean '{}*{}'?", start, name.substr(start.size()));
    }
  }
  return formats::did_you_mean(name, known);
}

void TypedNames::require_function(const Term& call) const {
  if (is_among(function_names(), call.text)) return;
  if (entries_.contains(call.text) || call.text == "t" || call.text == "pi") {
    throw TypedModelError(
        call.place,
        fmt::format("'{0}' is not a function; write {0} alone, or {0}*(...) for a product",
                    call.text));
  }
  std::string advice = formats::did_you_mean(call.text, function_names());
  for (const auto& [elsewhere, here] : kNamesElsewhere) {
    if (call.text == elsewhere) advice = fmt::format("; did you mean '{}'?", here);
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
