// What the title of a column says: a name, a unit, and how an oscillation's size was taken.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graze::experiment {

struct Unit {
  enum class Kind : std::uint8_t { scaled, frequency, length, acceleration, angle, voltage };
  std::string_view symbol;
  Kind kind = Kind::scaled;
  double size = 1;  ///< In hertz, mm, mm/s^2, turns or volts.
};

/// In any letter case, with or without brackets.
std::optional<Unit> find_unit(std::string_view text);
/// Such as "scaled, Hz, rad/s".
std::string list_units(const std::vector<Unit::Kind>& kinds);

/// What a heading may say of its numbers, in any of the usual spellings.
enum class Manner : std::uint8_t { rms, peak_to_peak, decibels, degrees, phase, peak };
/// Such as "rms values".
std::string_view name(Manner manner);
bool says(std::string_view text, Manner manner);

/// A column's title, such as "Forcing amplitude [mm]" or "frequency_hz".
struct Heading {
  std::string text;           ///< As typed.
  std::string bare;           ///< As typed, without the unit.
  std::string name;           ///< That in lower case, with single spaces between its words.
  std::string unit;           ///< As typed; it may be unknown.
  bool unit_is_sure = false;  ///< It stands apart, and cannot be the name's last word.

  explicit Heading(std::string_view typed);

  [[nodiscard]] bool says(Manner manner) const {
    return experiment::says(text + " " + unit, manner);
  }
};

}  // namespace graze::experiment
