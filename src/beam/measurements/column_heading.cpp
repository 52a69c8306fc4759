#include "beam/measurements/column_heading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "formats/delimited_text.hpp"

namespace graze::beam {
namespace {

using enum Unit::Kind;

constexpr std::array kUnits = std::to_array<Unit>({
    {"scaled"},
    {"Hz", frequency},
    {"kHz", frequency, 1e3},
    {"rad/s", frequency, 0.5 / std::numbers::pi},
    {"rpm", frequency, 1.0 / 60},
    {"m", length, 1e3},
    {"cm", length, 10},
    {"mm", length},
    {"um", length, 1e-3},
    {"in", length, 25.4},
    {"m/s^2", acceleration, 1e3},
    {"g", acceleration, 9806.65},
});

constexpr std::array kOtherSpellings = std::to_array<std::array<std::string_view, 2>>({
    {"-", "scaled"},
    {"1", "scaled"},
    {"\u00B5m", "um"},
    {"\u03BCm", "um"},
    {"m/s2", "m/s^2"},
    {"m/s\u00B2", "m/s^2"},
});

struct KnownName {
  std::string_view name;
  Measurand measurand;
  int precedence = 1;
  bool symbol = false;
};

// The precedences let a table exported from a result be read: it has all of Omega, frequency_hz,
// I, I_l, amplitude and a_l.
constexpr std::array kKnownNames = std::to_array<KnownName>({
    {"omega", Measurand::frequency, 2, true},
    {"\u03A9", Measurand::frequency, 2, true},
    {"frequency", Measurand::frequency},
    {"forcing frequency", Measurand::frequency},
    {"excitation frequency", Measurand::frequency},
    {"freq", Measurand::frequency},
    {"f", Measurand::frequency, 0},
    {"i l", Measurand::forcing, 2, true},
    {"forcing", Measurand::forcing},
    {"forcing amplitude", Measurand::forcing},
    {"excitation", Measurand::forcing},
    {"excitation amplitude", Measurand::forcing},
    {"base amplitude", Measurand::forcing},
    {"i", Measurand::forcing, 0, true},
    {"a l", Measurand::response, 2, true},
    {"response", Measurand::response},
    {"response amplitude", Measurand::response},
    {"amplitude", Measurand::response, 0},
});

const KnownName* find_name(std::string_view name) {
  const auto* found = std::ranges::find(kKnownNames, name, &KnownName::name);
  return found == kKnownNames.end() ? nullptr : found;
}

std::string plain_words(std::string_view text) {
  std::string words;
  for (const char c : formats::lower_case(text)) {
    const bool gap = c == ' ' || c == '_' || c == '-' || c == '.';
    if (!gap || !words.ends_with(' ')) words += gap ? ' ' : c;
  }
  return std::string(formats::trimmed(words));
}

}  // namespace

std::string_view name(Measurand measurand) {
  constexpr std::array kNames = {"frequency", "forcing", "response"};
  return kNames.at(static_cast<std::size_t>(measurand));
}

bool Unit::suits(Measurand measurand) const {
  if (kind == scaled) return true;
  if (measurand == Measurand::frequency) return kind == frequency;
  // The clamp moves harmonically, so its acceleration gives its displacement. The beam does not.
  return kind == length || (kind == acceleration && measurand == Measurand::forcing);
}

std::optional<Unit> find_unit(std::string_view text) {
  if (text.size() > 2 && (text.front() == '[' || text.front() == '(')) {
    text = text.substr(1, text.size() - 2);
  }
  std::string symbol = formats::lower_case(formats::trimmed(text));
  for (const auto& [other, usual] : kOtherSpellings) {
    if (symbol == other) symbol = usual;
  }
  for (const Unit& unit : kUnits) {
    if (formats::lower_case(unit.symbol) == symbol) return unit;
  }
  return std::nullopt;
}

std::string list_units(Measurand measurand) {
  std::vector<std::string_view> symbols;
  for (const Unit& unit : kUnits) {
    if (unit.suits(measurand)) symbols.push_back(unit.symbol);
  }
  return fmt::format("{}", fmt::join(symbols, ", "));
}

Heading::Heading(std::string_view typed) : text(typed), name(plain_words(typed)) {
  const std::size_t open = typed.find_last_of("[(");
  if (open != std::string_view::npos && (typed.ends_with(']') || typed.ends_with(')'))) {
    name = plain_words(typed.substr(0, open));
    unit = formats::trimmed(typed.substr(open + 1, typed.size() - open - 2));
    return;
  }
  // A unit without brackets has to be known, and not a numeral, to be told from a name's last word.
  for (std::size_t cut = 1; cut + 1 < typed.size(); ++cut) {
    const std::string_view tail = formats::trimmed(typed.substr(cut + 1));
    if (std::string_view(" _/,").find(typed[cut]) != std::string_view::npos && tail != "1" &&
        find_unit(tail)) {
      name = plain_words(typed.substr(0, cut));
      if (name.ends_with(" in")) name.resize(name.size() - 3);
      unit = tail;
      return;
    }
  }
}

std::optional<Measurand> Heading::measurand() const {
  const KnownName* known = find_name(name);
  return known != nullptr ? std::optional(known->measurand) : std::nullopt;
}

bool Heading::is_symbol() const {
  const KnownName* known = find_name(name);
  return known != nullptr && known->symbol;
}

int Heading::precedence() const {
  const KnownName* known = find_name(name);
  return known != nullptr ? known->precedence : 0;
}

std::vector<std::string> join_heading_words(const std::vector<std::string>& words) {
  std::vector<std::string> joined;
  for (const std::string& word : words) {
    if (!joined.empty() && Heading(joined.back() + " " + word).measurand()) {
      joined.back() += " " + word;
    } else {
      joined.push_back(word);
    }
  }
  return joined;
}

}  // namespace graze::beam
