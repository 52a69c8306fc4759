// The names and units by which a measurement file's columns are recognised.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graze::beam {

/// What a column measures. Arrays of three are in this order.
enum class Measurand : std::uint8_t { frequency, forcing, response };
inline constexpr std::array kMeasurands = {Measurand::frequency, Measurand::forcing,
                                           Measurand::response};
std::string_view name(Measurand measurand);

struct Unit {
  enum class Kind : std::uint8_t { scaled, frequency, length, acceleration };
  std::string_view symbol;
  Kind kind = Kind::scaled;
  double size = 1;  ///< In hertz, mm or mm/s^2.

  [[nodiscard]] bool suits(Measurand measurand) const;
};

/// In any letter case, with or without brackets.
std::optional<Unit> find_unit(std::string_view text);
/// Such as "scaled, Hz, rad/s".
std::string list_units(Measurand measurand);

/// A column's title, such as "Forcing amplitude [mm]" or "frequency_hz".
struct Heading {
  std::string text;  ///< As typed.
  std::string name;  ///< In lower case, with single spaces between its words.
  std::string unit;  ///< As typed; it may be unknown.

  explicit Heading(std::string_view typed);

  [[nodiscard]] std::optional<Measurand> measurand() const;
  /// Whether the name is one of the model's symbols, whose values are scaled.
  [[nodiscard]] bool is_symbol() const;
  /// How surely it is the column of its measurand, where several have a fitting name.
  [[nodiscard]] int precedence() const;
};

/// Joins the words of a header that was split at blanks, where they make a known name and unit.
std::vector<std::string> join_heading_words(const std::vector<std::string>& words);

}  // namespace graze::beam
