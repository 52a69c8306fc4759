#include "config/ranges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "config/numbers.hpp"
#include "formats/delimited_text.hpp"

namespace graze::config {
namespace {

using formats::YamlNode;

struct RangeFunction {
  std::string_view name;
  std::string_view form;  ///< Of a study file, with a place for each of three arguments.
};

constexpr std::string_view kCounted = "{{from: {}, to: {}, count: {}}}";
constexpr std::string_view kStepped = "{{from: {}, to: {}, step: {}}}, which includes its end";
constexpr auto kRangeFunctions = std::to_array<RangeFunction>({
    {"linspace", kCounted},
    {"logspace", "{{from: 10^{}, to: 10^{}, count: {}, spacing: log}}"},
    {"geomspace", "{{from: {}, to: {}, count: {}, spacing: log}}"},
    {"arange", kStepped},
    {"range", kStepped},
    {"seq", kStepped},
    {"array", "a list such as [1, 2]"},
});

// The three that were typed, without their keywords; or else letters.
std::array<std::string, 3> arguments_among(const std::vector<std::string>& parts) {
  std::array<std::string, 3> arguments{"a", "b", "n"};
  if (parts.size() != arguments.size()) return arguments;
  for (std::size_t k = 0; k < parts.size(); ++k)
    arguments.at(k) = formats::trimmed(std::string_view(parts[k]).substr(parts[k].find('=') + 1));
  return arguments;
}

[[noreturn]] void fail_with_form(const YamlNode& node, std::string_view what, std::string_view form,
                                 const std::array<std::string, 3>& arguments) {
  node.fail(fmt::format(
      "a study file is not Python or MATLAB, and has no {}. Under 'sections' or 'at' write {}; a "
      "window is [low, high]",
      what, fmt::format(fmt::runtime(form), arguments[0], arguments[1], arguments[2])));
}

std::vector<double> stepped(double from, double to, const YamlNode& given, std::int64_t most) {
  const double step = given.number();
  if (step == 0 || (step < 0 && from < to))
    given.fail("'step' must be above 0, unless the range falls");
  const double steps = std::abs((to - from) / step);
  // By how many steps rounding may have moved the end.
  const double slack = 1e-9 + 1e-14 * std::max(std::abs(from), std::abs(to)) / std::abs(step);
  const double whole = std::floor(steps + slack);
  if (whole < 1) given.fail("'step' is longer than the range; 'count' gives a number of values");
  if (!(whole < static_cast<double>(most)))
    given.fail(fmt::format("this step gives more than the limit of {} values", most));
  const auto count = static_cast<std::int64_t>(whole) + 1;
  if (steps - whole <= slack) return evenly_spaced(from, to, count);
  std::vector<double> values =
      evenly_spaced(from, from + std::copysign((whole + 1) * step, to - from), count + 1);
  values.pop_back();
  return values;
}

// The wider type and the rounding make 0.01 come out as it is typed.
std::vector<double> geometrically_spaced(double from, double to, std::int64_t count) {
  const long double ratio = static_cast<long double>(to) / from;
  std::vector<double> values{from};
  for (std::int64_t i = 1; i + 1 < count; ++i) {
    const long double part = static_cast<long double>(i) / static_cast<long double>(count - 1);
    values.push_back(to_15_digits(static_cast<double>(from * std::pow(ratio, part))));
  }
  values.push_back(to);
  return values;
}

}  // namespace

std::vector<double> range_values(const YamlNode& range, const model::Model& model,
                                 std::int64_t most) {
  range.allow_only({"from", "to", "count", "step", "spacing"});
  const double from = evaluated(range.at("from"), &model).number();
  const double to = evaluated(range.at("to"), &model).number();
  if (from == to) range.fail("the range is empty: 'from' and 'to' are equal");
  const YamlNode* spacing = range.find("spacing");
  const bool logarithmic = spacing != nullptr && spacing->choice({"linear", "log"}) == 1;
  if (const YamlNode* step = range.find("step")) {
    if (range.find("count") != nullptr) step->fail_at_key("give 'count' or 'step', not both");
    if (logarithmic) step->fail_at_key("'spacing: log' takes a 'count', not a 'step'");
    return stepped(from, to, evaluated(*step, &model), most);
  }
  if (range.find("count") == nullptr && !logarithmic)
    range.fail_at_key(fmt::format("'{}' lacks the key 'count' or 'step'", range.key));
  const std::int64_t count = evaluated(range.at("count"), &model).integer(2, most);
  if (!logarithmic) return evenly_spaced(from, to, count);
  if (from == 0 || to == 0 || (from < 0) != (to < 0)) {
    range.fail(
        "with 'spacing: log' the range cannot reach 0; 'from' and 'to' are the values themselves, "
        "not their exponents");
  }
  return geometrically_spaced(from, to, count);
}

std::vector<double> evenly_spaced(double from, double to, std::int64_t count) {
  const double decimals = 14 - std::floor(std::log10(std::max(std::abs(from), std::abs(to))));
  const bool scale_is_exact = decimals >= 0 && decimals <= 22;
  const double scale = std::pow(10.0, decimals);
  std::vector<double> values{from};
  for (std::int64_t i = 1; i + 1 < count; ++i) {
    const double value =
        std::lerp(from, to, static_cast<double>(i) / static_cast<double>(count - 1));
    values.push_back(scale_is_exact ? std::round(value * scale) / scale + 0.0 : value);  // Not -0.
  }
  values.push_back(to);
  return values;
}

void refuse_programmed_range(const YamlNode& node) {
  const std::string text = formats::lower_case(node.scalar);
  for (const auto& [name, form] : kRangeFunctions) {
    const std::size_t call = text.find(std::string(name) + '(');
    if (call == std::string::npos) continue;
    const std::size_t first = call + name.size() + 1;
    const std::string inside = node.scalar.substr(first, text.rfind(')') - first);
    fail_with_form(node, name, form, arguments_among(formats::split_at(',', inside)));
  }
  std::vector<std::string> parts = formats::split_at(':', node.scalar);
  const auto is_number = [](const std::string& part) { return value_of(part).has_value(); };
  if (parts.size() < 2 || !std::ranges::all_of(parts, is_number)) return;
  if (parts.size() == 2) parts.insert(parts.begin() + 1, "1");
  std::swap(parts[1], parts[2]);
  fail_with_form(node, "ranges with ':'", kStepped, arguments_among(parts));
}

std::string range_function_names() {
  std::string names;
  for (const RangeFunction& function : kRangeFunctions)
    names.append(names.empty() ? "" : "|").append(function.name);
  return names;
}

}  // namespace graze::config
