#include "model/typed/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace graze::model {

void TextReader::set_frequency(const Expr& frequency, std::size_t parameter_count) {
  functions.set_frequency(frequency, parameter_count);
  frequency_known_ = true;
}

// NOLINTBEGIN(misc-no-recursion): once for each definition and equation at most
LinearInTime TextReader::value_of(std::string_view text, Place place) {
  characters_ += text.size();
  if (characters_ > kMostCharacters) {
    throw TypedModelError(place,
                          fmt::format("the model's expressions have more than {} characters in all",
                                      kMostCharacters));
  }
  std::vector<LinearInTime> stack;
  for (const Term& term : names.parse(text, place)) {
    const LinearInTime value = value_of(term, std::span(stack).last(term.operands));
    stack.resize(stack.size() - term.operands);
    stack.push_back(value);
  }
  return stack.back();
}

LinearInTime TextReader::value_of(const Term& term, std::span<const LinearInTime> operands) {
  if (term.kind == Term::Kind::number) return {term.number};
  if (term.kind == Term::Kind::call) {
    if (const auto value = own_call ? own_call(term, operands) : std::nullopt) return {*value};
    names.require_function(term);
  }
  if (term.kind != Term::Kind::name) return functions.apply(term, operands);
  if (term.primes == 0 && (term.text == "pi" || term.text == "π")) return {std::numbers::pi};
  if (term.primes > 0 || term.text != "t") return named(term);
  require_frequency(term);
  return {0, 1, term.place};
}

LinearInTime TextReader::named(const Term& name) {
  const auto& [key, entry] = names.use(name);
  const bool of_equation = entry.place.part == Place::Part::equation;
  if (of_equation) require_frequency(name);
  if (entry.value) return {*entry.value};
  if (const auto known = values_.find(key); known != values_.end()) return known->second;
  if (const auto start = std::ranges::find(open_, key); start != open_.end()) {
    std::string cycle;
    for (auto link = start; link != open_.end(); ++link) cycle += fmt::format("{} -> ", *link);
    throw TypedModelError(
        name.place, fmt::format("'{0}' is defined in terms of itself: {1}{0}{2}", key, cycle,
                                of_equation ? "; solve the equations for their highest "
                                              "derivatives, and use those as keys, such as x''"
                                            : ""));
  }
  open_.emplace_back(key);
  const LinearInTime value = value_of(entry.text, entry.place);
  open_.pop_back();
  return values_[key] = value;
}
// NOLINTEND(misc-no-recursion)

void TextReader::require_frequency(const Term& name) const {
  if (frequency_known_) return;
  throw TypedModelError(
      name.place,
      name.place.part == Place::Part::whole
          ? fmt::format("'{}' is no number", name.text)
          : fmt::format("the frequency may depend only on parameters, not on '{}'", name.text));
}

}  // namespace graze::model
