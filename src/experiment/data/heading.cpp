#include "experiment/data/heading.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "formats/delimited_text.hpp"

namespace graze::experiment {
namespace {

using Kind = Unit::Kind;

constexpr std::array kUnits = std::to_array<Unit>({
    {"scaled"},
    {"Hz", Kind::frequency},
    {"kHz", Kind::frequency, 1e3},
    {"rad/s", Kind::frequency, 0.5 / std::numbers::pi},
    {"rpm", Kind::frequency, 1.0 / 60},
    {"m", Kind::length, 1e3},
    {"cm", Kind::length, 10},
    {"mm", Kind::length},
    {"um", Kind::length, 1e-3},
    {"in", Kind::length, 25.4},
    {"m/s^2", Kind::acceleration, 1e3},
    {"g", Kind::acceleration, 9806.65},
    {"deg", Kind::angle, 1.0 / 360},
    {"rad", Kind::angle, 0.5 / std::numbers::pi},
    {"V", Kind::voltage},
    {"mV", Kind::voltage, 1e-3},
});

constexpr std::array kOtherSpellings = std::to_array<std::array<std::string_view, 2>>({
    {"-", "scaled"},
    {"1", "scaled"},
    {"hertz", "hz"},
    {"rad/sec", "rad/s"},
    {"rad_s", "rad/s"},
    {"rev/min", "rpm"},
    {"1/min", "rpm"},
    {"\u00B5m", "um"},
    {"\u03BCm", "um"},
    {"m/s2", "m/s^2"},
    {"m/s\u00B2", "m/s^2"},
    {"\u00B0", "deg"},
    {"\u00BA", "deg"},
    {"deg.", "deg"},
    {"degree", "deg"},
    {"degrees", "deg"},
    {"radian", "rad"},
    {"radians", "rad"},
});

struct Spellings {
  std::string_view name;
  std::string_view words;  // Bars divide them.
};

// In the order of Manner.
constexpr std::array kManners = std::to_array<Spellings>({
    {"rms values", "rms|r m s|eff|root mean square|effektiv|effektivwert|efficace"},
    {"peak-to-peak values",
     "pp|p p|p2p|ptp|p t p|pkpk|pk pk|pk2pk|pk to pk|peakpeak|peak peak|peak2peak|peaktopeak|"
     "peak to peak|p to p|double amplitude|spitze spitze|spitze tal|schwingbreite"},
    {"decibels", "db|dbv|dbm|dbu|dbfs|decibel|decibels"},
    {"degrees", "deg|degree|degrees"},
    {"phases", "phase|lag"},
    {"peak values", "peak|pk"},
});

// What may be written before such a word with no gap, as in Vrms or Xpp.
constexpr std::array kPrefixes = {"",  "v", "mv", "uv", "m", "mm", "um", "nm",
                                  "g", "n", "x",  "y",  "z", "u",  "d",  "s"};

bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }

/// In lower case, with one space on each side of each word.
std::string spaced_words(std::string_view text, bool cut_at_capitals) {
  std::string words = " ";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    // A digit belongs to a word only as in p2p.
    const bool joins = c == '2' && i + 1 < text.size() && (text[i + 1] | ' ') == 'p';
    const bool letter = is_lower(c) || is_upper(c) || joins;
    // As in dispRMS and RMSDisp.
    const bool starts = cut_at_capitals && i > 0 && is_upper(c) &&
                        (!is_upper(text[i - 1]) || (i + 1 < text.size() && is_lower(text[i + 1])));
    if ((!letter || starts) && !words.ends_with(' ')) words += ' ';
    if (letter) words += c;
  }
  return formats::lower_case(words) + ' ';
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

std::string list_units(const std::vector<Unit::Kind>& kinds) {
  std::vector<std::string_view> symbols;
  for (const Unit& unit : kUnits) {
    if (std::ranges::count(kinds, unit.kind) > 0) symbols.push_back(unit.symbol);
  }
  return fmt::format("{}", fmt::join(symbols, ", "));
}

std::string_view name(Manner manner) { return kManners.at(std::size_t(manner)).name; }

bool says(std::string_view text, Manner manner) {
  if (manner == Manner::peak && says(text, Manner::peak_to_peak)) return false;
  // The last word only, so that "deg C" is no angle.
  const std::string end = manner == Manner::degrees ? "  " : " ";
  if (manner == Manner::degrees && formats::trimmed(text).ends_with("\u00B0")) return true;
  for (const bool cut : {false, true}) {
    const std::string words = std::string(formats::trimmed(spaced_words(text, cut))) + "  ";
    const std::string spellings(kManners.at(std::size_t(manner)).words);
    for (const std::string& spelling : formats::split_at('|', spellings)) {
      const auto found = [&](const std::string& prefix) {
        return (" " + words).find(" " + prefix + spelling + end) != std::string::npos;
      };
      const bool glued = manner <= Manner::peak_to_peak || manner == Manner::peak;
      if (glued ? std::ranges::any_of(kPrefixes, found) : found("")) return true;
      // Any one letter will do before rms, as in xrms.
      for (char c = 'a'; spelling == "rms" && c <= 'z'; ++c) {
        if (found({c})) return true;
      }
    }
  }
  return false;
}

Heading::Heading(std::string_view typed) : text(typed), bare(typed) {
  const std::size_t open = typed.find_last_of("[(");
  if (open != std::string_view::npos && (typed.ends_with(']') || typed.ends_with(')'))) {
    bare = formats::trimmed(typed.substr(0, open));
    unit = formats::trimmed(typed.substr(open + 1, typed.size() - open - 2));
    unit_is_sure = true;
  }
  // A unit without brackets has to be known, and not a numeral, to be told from a name's last word.
  for (std::size_t cut = 1; !unit_is_sure && unit.empty() && cut + 1 < typed.size(); ++cut) {
    const std::string_view tail = formats::trimmed(typed.substr(cut + 1));
    if (std::string_view(" _/,").find(typed[cut]) != std::string_view::npos && tail != "1" &&
        find_unit(tail)) {
      bare = formats::trimmed(typed.substr(0, cut));
      if (plain_words(bare).ends_with(" in")) bare.resize(bare.size() - 3);
      unit = tail;
      unit_is_sure = tail.size() > 1;
    }
  }
  name = plain_words(bare);
}

}  // namespace graze::experiment
