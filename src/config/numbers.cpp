#include "config/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/ranges.hpp"
#include "formats/delimited_text.hpp"
#include "model/typed/spelling.hpp"
#include "model/typed/typed_model.hpp"

namespace graze::config {
namespace {

using formats::YamlNode;

constexpr std::size_t kLongestArithmetic = 200;

std::string with_plain_minus(std::string_view typed) {
  std::string text(formats::trimmed(typed));
  for (const std::string_view dash : {"\u2212", "\u2013", "\u2010", "\u2011"}) {
    for (std::size_t at = 0; (at = text.find(dash, at)) != std::string::npos;)
      text.replace(at, dash.size(), "-");
  }
  return text;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_plain(std::string_view text) {
  return formats::parse_number(formats::trimmed(text)).has_value();
}

std::optional<double> arithmetic(std::string_view text) {
  try {
    return model::constant_value(text);
  } catch (const model::TypedModelError&) {
    return std::nullopt;
  }
}

// The terms of a sum outside all brackets. Each but the first starts with its sign.
std::vector<std::string_view> terms_of(std::string_view text) {
  std::vector<std::string_view> terms;
  std::size_t start = 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if ((text[at] != '+' && text[at] != '-') || !arithmetic(text.substr(start, at - start)))
      continue;
    terms.push_back(text.substr(start, at - start));
    start = at;
  }
  terms.push_back(text.substr(start));
  return terms;
}

// What else a text of valid arithmetic may well have meant. Empty if nothing.
std::string_view other_meaning(const std::string& text) {
  if (text.find("+-") != std::string::npos || text.starts_with("--")) return "it has two signs";
  const std::vector<std::string> parts = formats::split_at('/', text);
  if (parts.size() > 2 && std::ranges::all_of(parts, is_plain))
    return "it may be a date or a list. A list is written [1, 2, 3], and a quotient (1/2)/3";
  constexpr std::string_view kRaisedDot = "\u00B7";
  if (const std::size_t dot = text.find(kRaisedDot); dot != std::string::npos &&
                                                     is_plain(text.substr(0, dot)) &&
                                                     is_plain(text.substr(dot + kRaisedDot.size())))
    return "the raised dot may be a decimal point. Write 0.5, or a product with *";

  const std::vector<std::string_view> terms = terms_of(text);
  for (std::size_t k = 1; k < terms.size(); ++k) {
    const std::string_view left = terms[k - 1];
    const std::string_view right = terms[k].substr(1);
    if (left.ends_with(' ') && !right.starts_with(' '))
      return "it may be two values. Put a comma between them, or a space after the sign";
    if (terms[k].starts_with('+')) continue;
    // The first takes in 2*10-3, whose exponent was raised where it was copied from.
    if ((is_digit(formats::trimmed(left).back()) && is_plain(right)) ||
        arithmetic(left) <= arithmetic(right)) {
      return "it may be a range or a date. Write values as [1, 2] or {from: 1, to: 2, count: 11}, "
             "and a difference in brackets, as (1 - 0.05)";
    }
  }
  return "";
}

// Those that are no function, and not pi.
std::vector<std::string_view> names_in(std::string_view text) {
  std::vector<std::string_view> names;
  while (!text.empty()) {
    const bool exponent = text.size() > 2 && (is_digit(text[0]) || text[0] == '.') &&
                          (text[1] == 'e' || text[1] == 'E');
    const std::string_view name = text.substr(0, model::name_length(text));
    text.remove_prefix(exponent ? 2 : std::max<std::size_t>(name.size(), 1));
    if (!name.empty() && model::spelt_out(name) != "pi" && !formats::trimmed(text).starts_with('('))
      names.push_back(name);
  }
  return names;
}

void refuse_parameter_names(const YamlNode& node, const model::Model& model) {
  for (const std::string_view name : names_in(node.scalar)) {
    if (!model.find_parameter(name) &&
        std::ranges::count(model.aliases, name, &model::Alias::name) == 0)
      continue;
    node.fail_within(
        name.data() - node.scalar.data(),
        fmt::format("'{}' must be a number, and cannot depend on the parameter '{}'; write out its "
                    "value, or in your own equations give the relation under 'define'",
                    node.key, name));
  }
}

}  // namespace

std::optional<double> value_of(std::string_view text) {
  if (const auto plain = formats::parse_number(text)) return plain;
  if (text.size() > kLongestArithmetic) return std::nullopt;
  const std::string formula = with_plain_minus(text);
  const std::optional<double> value = arithmetic(formula);
  if (!value || !std::isfinite(*value) || !other_meaning(formula).empty()) return std::nullopt;
  return *value + 0.0;  // Not -0.
}

YamlNode evaluated(YamlNode node, const model::Model* model) {
  const std::string& typed = node.scalar;
  if (typed.empty() || typed.size() > kLongestArithmetic || formats::parse_number(typed))
    return node;
  if (const std::optional<double> value = value_of(typed)) {
    node.scalar = fmt::format("{}", *value);
    return node;
  }
  refuse_programmed_range(node);
  if (model != nullptr) refuse_parameter_names(node, *model);
  // YamlNode::number has the words for these.
  if (model::is_name(typed) || typed.find('\n') != std::string::npos ||
      (typed.find_first_of(",;") != std::string::npos && typed.find('(') == std::string::npos))
    return node;

  const std::string start = fmt::format("'{}' must be a number, not '{}'", node.key, typed);
  const std::string formula = with_plain_minus(typed);
  if (arithmetic(formula)) node.fail(fmt::format("{}: {}", start, other_meaning(formula)));
  if (typed.find("np.") == std::string::npos && (!names_in(typed).empty() || typed.ends_with('%')))
    node.fail(start + "; a value has no unit, and no name but pi");
  try {
    model::constant_value(typed);
  } catch (const model::TypedModelError& error) {
    node.fail_within(error.place().offset.value_or(0), fmt::format("{}: {}", start, error.what()));
  }
  return node;
}

double to_15_digits(double value) {
  return formats::parse_number(fmt::format("{:.15g}", value)).value_or(value);
}

}  // namespace graze::config
