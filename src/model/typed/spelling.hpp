// The characters of names and derivatives, as people type and paste them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace graze::model {

/// The bytes of the name at the start of `text`, or 0. A name has Latin and Greek letters, digits,
/// subscript digits and underscores, and starts with no digit.
std::size_t name_length(std::string_view text);
bool is_name(std::string_view text);

/// In ASCII: "omega0" for a Greek omega with a subscript zero.
std::string spelt_out(std::string_view name);

/// A derivative in time, as it stands at the start of a text.
struct Derivative {
  std::string_view of;
  int order = 0;
  std::size_t length = 0;  ///< In bytes.

  /// Such as "x''".
  [[nodiscard]] std::string name() const { return std::string(of) + std::string(order, '\''); }
};

/// A name with any primes, straight or typographic.
std::optional<Derivative> with_primes(std::string_view text);
/// dx/dt, d2x/dt2 or d^2x/dt^2, also with superscripts.
std::optional<Derivative> in_leibniz_notation(std::string_view text);

/// What the key of an equation gives. A plain name stands for its first derivative.
std::optional<Derivative> left_hand_side(std::string_view key);

}  // namespace graze::model
