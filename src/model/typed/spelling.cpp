#include "model/typed/spelling.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace graze::model {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// With the variant forms, and the signs for micro, ohm and increment, which look like letters.
// clang-format off
constexpr auto kLetters = std::to_array<Spelling>({
    {"α", "alpha"}, {"β", "beta"}, {"γ", "gamma"}, {"δ", "delta"}, {"ε", "epsilon"}, {"ζ", "zeta"},
    {"η", "eta"}, {"θ", "theta"}, {"ι", "iota"}, {"κ", "kappa"}, {"λ", "lambda"}, {"μ", "mu"},
    {"ν", "nu"}, {"ξ", "xi"}, {"ο", "omicron"}, {"π", "pi"}, {"ρ", "rho"}, {"σ", "sigma"},
    {"τ", "tau"}, {"υ", "upsilon"}, {"φ", "phi"}, {"χ", "chi"}, {"ψ", "psi"}, {"ω", "omega"},
    {"Γ", "Gamma"}, {"Δ", "Delta"}, {"Θ", "Theta"}, {"Λ", "Lambda"}, {"Ξ", "Xi"}, {"Π", "Pi"},
    {"Σ", "Sigma"}, {"Υ", "Upsilon"}, {"Φ", "Phi"}, {"Ψ", "Psi"}, {"Ω", "Omega"},
    {"ϵ", "epsilon"}, {"ϑ", "theta"}, {"ϕ", "phi"}, {"ϱ", "rho"}, {"ς", "sigma"},
    {"\u00B5", "mu"}, {"\u2126", "Omega"}, {"\u2206", "Delta"},
    {"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"}, {"₅", "5"}, {"₆", "6"}, {"₇", "7"},
    {"₈", "8"}, {"₉", "9"}});
constexpr auto kPrimes = std::to_array<std::pair<std::string_view, int>>({
    {"'", 1}, {"\u2032", 1}, {"\u2019", 1}, {"\"", 2}, {"\u2033", 2}, {"\u201D", 2}});
constexpr auto kOrders = std::to_array<std::pair<std::string_view, int>>({
    {"^2", 2}, {"2", 2}, {"²", 2}, {"^3", 3}, {"3", 3}, {"³", 3}, {"", 1}});
// clang-format on

bool is_digit(char c) { return c >= '0' && c <= '9'; }

template <class Table>
const typename Table::value_type* entry_at(std::string_view text, const Table& table) {
  const auto found =
      std::ranges::find_if(table, [&](const auto& entry) { return text.starts_with(entry.first); });
  return found == table.end() ? nullptr : &*found;
}

// The character of a name at the start of `text`, or an empty one.
Spelling letter_at(std::string_view text) {
  const char c = text.empty() ? '\0' : text[0];
  if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || is_digit(c))
    return {text.substr(0, 1), text.substr(0, 1)};
  const Spelling* other = entry_at(text, kLetters);
  return other != nullptr ? *other : Spelling{};
}

bool skip(std::string_view& text, std::string_view start) {
  const std::size_t first = std::min(text.find_first_not_of(' '), text.size());
  if (!text.substr(first).starts_with(start)) return false;
  text.remove_prefix(first + start.size());
  return true;
}

int take_order(std::string_view& text) {
  const auto [mark, order] = *entry_at(text, kOrders);
  text.remove_prefix(mark.size());
  return order;
}

}  // namespace

std::size_t name_length(std::string_view text) {
  const std::string_view first = letter_at(text).second;
  if (first.empty() || is_digit(first[0])) return 0;
  std::size_t length = 0;
  while (const std::size_t bytes = letter_at(text.substr(length)).first.size()) length += bytes;
  return length;
}

bool is_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

std::string spelt_out(std::string_view name) {
  std::string plain;
  while (!name.empty()) {
    Spelling letter = letter_at(name);
    if (letter.first.empty()) letter = {name.substr(0, 1), name.substr(0, 1)};
    plain += letter.second;
    name.remove_prefix(letter.first.size());
  }
  return plain;
}

std::optional<Derivative> with_primes(std::string_view text) {
  const std::size_t length = name_length(text);
  if (length == 0) return std::nullopt;
  Derivative found{text.substr(0, length), 0, length};
  while (const auto* prime = entry_at(text.substr(found.length), kPrimes)) {
    found.length += prime->first.size();
    found.order += prime->second;
  }
  return found;
}

std::optional<Derivative> in_leibniz_notation(std::string_view text) {
  std::string_view rest = text;
  if (!skip(rest, "d")) return std::nullopt;
  const int order = take_order(rest);
  if (order > 1) skip(rest, "");
  const std::string_view name = rest.substr(0, name_length(rest));
  rest.remove_prefix(name.size());
  if (name.empty() || !skip(rest, "/") || !skip(rest, "dt") ||
      (order > 1 && take_order(rest) != order) || !letter_at(rest).first.empty())
    return std::nullopt;
  return Derivative{name, order, text.size() - rest.size()};
}

std::optional<Derivative> left_hand_side(std::string_view key) {
  std::optional<Derivative> found = in_leibniz_notation(key);
  if (!found) found = with_primes(key);
  if (!found || found->length != key.size()) return std::nullopt;
  found->order = std::max(found->order, 1);
  return found;
}

}  // namespace graze::model
