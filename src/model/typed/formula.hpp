// The syntax of one typed text. What its names mean is left to the caller.
//
//   sum     = product {("+" | "-") product}
//   product = signed {("*" | "/") signed}
//   signed  = ("+" | "-") signed | atom [("^" | "**") signed | superscript]
//   atom    = number | name | derivative | name "(" sum {"," sum} ")" | "(" sum ")"
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "model/typed/typed_model.hpp"

namespace graze::model {

/// One step of a formula in postfix order: it takes `operands` values off a stack and leaves one.
struct Term {
  enum class Kind : std::uint8_t { number, name, operation, call };
  Kind kind = Kind::number;
  std::string_view text;  ///< A view into the formula.
  Place place;
  std::size_t operands = 0;
  double number = 0;
  Op op = Op::constant;  ///< Of an operation.
  int primes = 0;        ///< The order of a name's derivative in time.
};

/// `place` is that of the text as a whole. dx/dt is a quotient where dx `is_declared`, and else a
/// derivative. Throws TypedModelError.
std::vector<Term> parse_formula(std::string_view text, Place place,
                                const std::function<bool(std::string_view)>& is_declared);

}  // namespace graze::model
