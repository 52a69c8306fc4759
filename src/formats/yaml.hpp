// A YAML document as a plain tree, read strictly. Every fault is an InputError that names the file,
// the line and the key.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_error.hpp"

namespace graze::formats {

inline constexpr std::size_t kMaxYamlBytes = std::size_t{4} << 20;
inline constexpr int kMaxYamlDepth = 16;
inline constexpr std::size_t kMaxYamlKeyBytes = 200;
inline constexpr std::size_t kMaxYamlValues = 200'000;  ///< With the aliases expanded.

struct YamlSource {
  std::string name;
  std::string text;
  bool is_option = false;  ///< From the command line, so that lines and columns mean nothing.

  /// Throws an InputError that shows the line, with a caret under `text[offset]`.
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
};

struct YamlNode {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string key = {};     ///< Under which it stands in a map; an item has the key of its list.
  std::string scalar = {};  ///< As typed.
  std::vector<YamlNode> children = {};  ///< In file order. The keys of a map are distinct.
  std::shared_ptr<const YamlSource> source = {};
  std::size_t key_offset = 0;  ///< In the source's text.
  std::size_t offset = 0;

  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }

  /// Each of these throws unless the node is what it asks for.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] double number() const;              ///< Finite.
  [[nodiscard]] double number_or_infinity() const;  ///< Also `inf` and `.inf`; never NaN.
  [[nodiscard]] double number(double lowest, double highest) const;
  /// `1e3` is a whole number too.
  [[nodiscard]] std::int64_t integer(std::int64_t lowest, std::int64_t highest) const;
  [[nodiscard]] const std::vector<YamlNode>& items() const;    ///< Of a list.
  [[nodiscard]] const std::vector<YamlNode>& entries() const;  ///< Of a map; none if empty.
  /// The index of the text among `choices`.
  [[nodiscard]] std::size_t choice(const std::vector<std::string>& choices) const;

  /// The entry of a map, or null.
  [[nodiscard]] const YamlNode* find(std::string_view name) const;
  /// The entry of a map, which has to be there.
  [[nodiscard]] const YamlNode& at(std::string_view name) const;
  /// Refuses any other key, and suggests the nearest. `noun` says what the keys are.
  void allow_only(const std::vector<std::string>& keys, std::string_view noun = "key") const;

  /// Puts an entry into a map, in the place of any with its key.
  YamlNode& set(YamlNode entry);
  /// Sets the key, also of a list's items.
  void name(const std::string& new_key);
  /// What a copy counts towards kMaxYamlValues.
  [[nodiscard]] std::size_t weight() const;

  /// Throw an InputError with a caret under the value or under the key.
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_at_key(const std::string& cause) const;
  /// With the caret under `scalar[index]`, also where the text is quoted or spans lines.
  [[noreturn]] void fail_within(std::size_t index, const std::string& cause) const;
};

/// Thrown where commas within { } or [ ] have cut up a value such as max(x, 0).
class SplitValue : public InputError {
 public:
  SplitValue(const InputError& error, YamlNode value)
      : InputError(error), whole(std::make_shared<const YamlNode>(std::move(value))) {}

  std::shared_ptr<const YamlNode> whole;  ///< As it was meant.
};

/// Nodes for a tree to be written.
inline YamlNode yaml_scalar(std::string key, std::string text) {
  return {.kind = YamlNode::Kind::scalar, .key = std::move(key), .scalar = std::move(text)};
}
inline YamlNode yaml_map(std::string key, std::vector<YamlNode> entries = {}) {
  return {.kind = YamlNode::Kind::map, .key = std::move(key), .children = std::move(entries)};
}

/// A decimal number, `inf` or `.inf`, in any locale. None for anything else, NaN included.
std::optional<double> parse_number(std::string_view text);

/// Parses the one document in `text`, which messages call `name`. Aliases and `<<` are expanded.
YamlNode parse_yaml(std::string text, std::string name);
YamlNode parse_yaml(YamlSource text);

/// Its `source->text` is the decoded file.
YamlNode read_yaml_file(const std::string& path);

/// YAML that parses to the same tree.
std::string format_yaml(const YamlNode& root);

}  // namespace graze::formats
