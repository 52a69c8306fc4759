#include "formats/yaml.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "formats/suggestion.hpp"

namespace graze::formats {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

int character_count(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, starts_character));
}

// Moves back to the start of a UTF-8 character.
std::size_t character_start(std::string_view text, std::size_t index) {
  if (index >= text.size()) return text.size();
  while (index > 0 && !starts_character(text[index])) --index;
  return index;
}

std::string in_quotes(std::string_view text) {
  const std::size_t shown = character_start(text, std::min<std::size_t>(text.find('\n'), 60));
  return fmt::format("'{}{}'", text.substr(0, shown), shown < text.size() ? "..." : "");
}

// Without a space after its colon, "xi:0.03" is one word to YAML.
const char* colon_hint(std::string_view text) {
  return text.find_first_of(":=") == std::string_view::npos
             ? ""
             : "; write 'name: value', with a colon and a space";
}

std::string subject(const YamlNode& node) {
  return node.key.empty() ? "the file" : in_quotes(node.key);
}

[[noreturn]] void fail_to_be(const YamlNode& node, std::string_view wanted,
                             std::string_view hint = "") {
  if (node.kind == YamlNode::Kind::empty) {
    node.fail(fmt::format("{} is empty; it must be {}", subject(node), wanted));
  }
  const std::string found = node.is_map()    ? "a set of keys"
                            : node.is_list() ? "a list"
                                             : in_quotes(node.scalar);
  node.fail(fmt::format("{} must be {}, not {}{}", subject(node), wanted, found, hint));
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  double sign = 1;
  for (const std::string_view prefix : {"+", "-", "\u2212"}) {
    if (!text.starts_with(prefix)) continue;
    text.remove_prefix(prefix.size());
    sign = prefix == "+" ? 1 : -1;
    break;
  }
  if (text == ".inf" || text == ".Inf" || text == ".INF") text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || text[0] == '-' || std::isnan(value)) return {};
  return value == 0 ? 0 : sign * value;
}

void YamlSource::fail(std::size_t offset, const std::string& cause) const {
  constexpr std::size_t kContext = 70;  // Bytes shown on either side of the caret.
  const std::string_view all = text;
  offset = character_start(all, offset);
  const std::string_view before = all.substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  const std::size_t from = character_start(all, offset - std::min(offset - line_start, kContext));
  const std::size_t to = character_start(all, std::min(all.find('\n', offset), offset + kContext));
  std::string shown(all.substr(from, to - from));
  std::ranges::replace(shown, '\t', ' ');

  if (is_option || shown.empty()) throw InputError({name}, cause);
  const Place place{name, 1 + static_cast<int>(std::ranges::count(before, '\n')),
                    1 + character_count(before.substr(line_start))};
  throw InputError(place, fmt::format("{}\n  | {}\n  | {:>{}}", cause, shown, '^',
                                      1 + character_count(before.substr(from))));
}

const std::string& YamlNode::text() const {
  if (kind != Kind::scalar) fail_to_be(*this, "text");
  return scalar;
}

double YamlNode::number_or_infinity() const {
  if (const auto value = parse_number(scalar)) return *value;
  const bool has_comma =
      scalar.find(',') != std::string::npos && scalar.find_first_of(kDigits) != std::string::npos;
  if (scalar.find(';') != std::string::npos) {
    fail_to_be(*this, "a number", "; write decimal points, and commas between values");
  }
  fail_to_be(*this, "a number", has_comma ? "; write a decimal point and no comma" : "");
}

double YamlNode::number() const {
  const double value = number_or_infinity();
  if (std::isinf(value)) fail_to_be(*this, "finite");
  return value;
}

double YamlNode::number(double lowest, double highest) const {
  const double value = number();
  if (value < lowest || value > highest) {
    fail_to_be(*this, fmt::format("from {} to {}", lowest, highest));
  }
  return value;
}

std::int64_t YamlNode::integer(std::int64_t lowest, std::int64_t highest) const {
  const double value = number();
  if (value != std::floor(value) || value < static_cast<double>(lowest) ||
      value > static_cast<double>(highest)) {
    fail_to_be(*this, fmt::format("a whole number from {} to {}", lowest, highest));
  }
  return static_cast<std::int64_t>(value);
}

const std::vector<YamlNode>& YamlNode::items() const {
  if (!is_list()) fail_to_be(*this, "a list such as [1, 2]");
  return children;
}

const std::vector<YamlNode>& YamlNode::entries() const {
  if (!is_map() && kind != Kind::empty) {
    fail_to_be(*this, "a set of keys such as {name: value}", colon_hint(scalar));
  }
  return children;
}

std::size_t YamlNode::choice(const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, scalar);
  if (found == choices.end()) {
    fail_to_be(*this, fmt::format("{}", fmt::join(choices, " or ")), did_you_mean(scalar, choices));
  }
  return found - choices.begin();
}

const YamlNode* YamlNode::find(std::string_view name) const {
  const auto found = std::ranges::find(entries(), name, &YamlNode::key);
  return found == children.end() ? nullptr : &*found;
}

const YamlNode& YamlNode::at(std::string_view name) const {
  if (const YamlNode* entry = find(name)) return *entry;
  const std::string cause = fmt::format("{} lacks the key '{}'", subject(*this), name);
  if (key.empty()) throw InputError({source->name}, cause);
  fail_at_key(cause);
}

void YamlNode::allow_only(const std::vector<std::string>& keys, std::string_view noun) const {
  for (const YamlNode& entry : entries()) {
    if (std::ranges::find(keys, entry.key) != keys.end()) continue;
    std::string hint = colon_hint(entry.key);
    if (hint.empty()) hint = did_you_mean(entry.key, keys);
    if (hint.empty()) hint = fmt::format("; the choices are {}", fmt::join(keys, ", "));
    entry.fail_at_key(fmt::format("unknown {} {}{}", noun, in_quotes(entry.key), hint));
  }
}

YamlNode& YamlNode::set(YamlNode entry) {
  const YamlNode* old = find(entry.key);
  kind = Kind::map;
  if (old == nullptr) return children.emplace_back(std::move(entry));
  return children[old - children.data()] = std::move(entry);
}

void YamlNode::name(const std::string& new_key) {
  key = new_key;
  if (!is_list()) return;
  for (YamlNode& item : children) item.name(new_key);
}

std::size_t YamlNode::weight() const {
  std::size_t sum = 1 + scalar.size() / 32;
  for (const YamlNode& child : children) sum += child.weight();
  return sum;
}

void YamlNode::fail(const std::string& cause) const {
  if (!source) throw InputError(cause);
  source->fail(offset, cause);
}

void YamlNode::fail_at_key(const std::string& cause) const {
  if (!source) throw InputError(cause);
  source->fail(key_offset, cause);
}

void YamlNode::fail_within(std::size_t index, const std::string& cause) const {
  if (!source) throw InputError(cause);
  // Quotes, indentation and folding only add to what is typed, so the scalar's visible characters
  // come in the same order in the source.
  const std::string& typed = source->text;
  const bool is_block = typed[offset] == '|' || typed[offset] == '>';
  std::size_t next = is_block ? typed.find('\n', offset) : offset;
  std::size_t found = offset;
  for (std::size_t i = 0; i <= index && i < scalar.size(); ++i) {
    if (scalar[i] == ' ' || scalar[i] == '\n') continue;
    found = typed.find(scalar[i], next);
    if (found == std::string::npos) fail(cause);
    next = found + 1;
  }
  source->fail(index < scalar.size() ? found : next, cause);
}

}  // namespace graze::formats
