// Builds the tree from yaml-cpp's events. Its own tree accepts duplicate keys and has no limits.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "formats/text_file.hpp"
#include "formats/yaml.hpp"

namespace graze::formats {
namespace {

using Kind = YamlNode::Kind;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// YAML reads {xi: 0,03} as two keys and [0,5, 3,0] as four numbers. A comma between digits is taken
// for a decimal comma unless it can be a list's separator: no number beside it has a point or a
// leading zero, and the list's other commas have no space after them either.
void refuse_decimal_commas(const YamlNode& parent) {
  const YamlNode* suspect = nullptr;
  bool spaced = false;
  bool certain = false;
  bool points = false;
  for (std::size_t i = 0; i < parent.children.size(); ++i) {
    const YamlNode& child = parent.children[i];
    const std::string_view text = child.source->text;
    const std::size_t at = parent.is_map() ? child.key_offset : child.offset;
    points = points || child.scalar.find('.') != std::string::npos;
    if (i == 0) continue;
    if (at < 2 || at + 1 >= text.size() || text[at - 1] != ',' || !is_digit(text[at - 2]) ||
        !is_digit(text[at])) {
      spaced = true;
      continue;
    }
    if (parent.is_map() && child.kind != Kind::empty) continue;
    if (!certain) suspect = &child;
    certain = certain || parent.is_map() || (text[at] == '0' && is_digit(text[at + 1]));
  }
  if (suspect != nullptr && (certain || (spaced && !points))) {
    suspect->source->fail((parent.is_map() ? suspect->key_offset : suspect->offset) - 1,
                          "a comma inside a number; write a decimal point, as in 0.03, and put a "
                          "space after a comma that separates values");
  }
}

// Refuses a piece that closes a bracket which an earlier one opened.
void refuse_split_values(const YamlNode& parent) {
  const YamlNode* opener = nullptr;
  for (const YamlNode& child : parent.children) {
    const std::string& piece = parent.is_map() ? child.key : child.scalar;
    if ((parent.is_list() || child.kind == Kind::empty) && piece.find(')') < piece.find('(')) {
      if (opener == nullptr && parent.is_list()) continue;
      YamlNode whole = opener != nullptr ? *opener : child;
      if (opener != nullptr && child.offset > whole.offset && child.source == whole.source)
        whole.scalar = child.source->text.substr(whole.offset, child.offset - whole.offset) + piece;
      try {
        child.source->fail(
            child.offset,
            fmt::format("within {} a comma ends a value; put the expression in quotes",
                        parent.is_map() ? "{ }" : "[ ]"));
      } catch (const InputError& error) {
        throw SplitValue(error, std::move(whole));
      }
    }
    if (std::ranges::count(child.scalar, '(') > std::ranges::count(child.scalar, ')') &&
        (opener == nullptr || parent.is_map()))
      opener = &child;
  }
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::shared_ptr<const YamlSource> source) : source_(std::move(source)) {
    root_.source = source_;
  }

  YamlNode take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(node_at(mark, Kind::empty), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) source_->fail(mark.pos, "an alias stands inside its own anchor");
    spend(mark.pos, found->second.weight());
    add(found->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    YamlNode node = node_at(mark, Kind::scalar, tag);
    if (std::ranges::any_of(value, is_control_code)) node.fail("the text holds a control code");
    node.scalar = value;
    add(std::move(node), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(node_at(mark, Kind::list, tag), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(node_at(mark, Kind::map, tag), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YamlNode node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<YamlNode> key = {};   ///< Waiting for its value.
    std::vector<YamlNode> merged = {};  ///< The maps given under <<.
  };

  void spend(std::size_t offset, std::size_t weight) {
    spent_ += weight;
    if (spent_ > kMaxYamlValues) {
      source_->fail(offset, fmt::format("the file holds more than the limit of {} keys and values, "
                                        "with its aliases written out",
                                        kMaxYamlValues));
    }
  }

  YamlNode node_at(const YAML::Mark& mark, Kind kind, const std::string& tag = "") {
    const auto offset = std::min(static_cast<std::size_t>(mark.pos), source_->text.size());
    spend(offset, 1);
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,")) {
      source_->fail(offset, "a value cannot start with '!'");
    }
    return {.kind = kind, .source = source_, .key_offset = offset, .offset = offset};
  }

  void open(YamlNode node, YAML::anchor_t anchor) {
    if (open_.size() == kMaxYamlDepth) {
      node.fail(fmt::format("the nesting is deeper than the limit of {} levels", kMaxYamlDepth));
    }
    open_.push_back({std::move(node), anchor});
  }

  void close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    refuse_split_values(closed.node);
    refuse_decimal_commas(closed.node);
    if (closed.node.is_map()) check_keys_and_merge(closed);
    add(std::move(closed.node), closed.anchor);
  }

  static void check_keys_and_merge(Open& map) {
    std::set<std::string> keys;
    for (const YamlNode& entry : map.node.children) {
      if (!keys.insert(entry.key).second) {
        entry.fail_at_key(fmt::format("the key '{}' is given twice", entry.key));
      }
    }
    for (const YamlNode& merged : map.merged) {
      for (const YamlNode& entry : merged.entries()) {
        if (keys.insert(entry.key).second) map.node.children.push_back(entry);
      }
    }
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchored_[anchor] = node;
    if (open_.empty()) {
      if (node.kind == Kind::empty) return;
      if (root_.kind != Kind::empty) node.fail("a second document starts here; a file holds one");
      root_ = std::move(node);
    } else if (Open& parent = open_.back(); parent.node.is_list()) {
      parent.node.children.push_back(std::move(node));
    } else if (parent.key) {
      add_entry(parent, *std::exchange(parent.key, std::nullopt), std::move(node));
    } else {
      if (node.scalar.empty() || node.scalar.size() > kMaxYamlKeyBytes ||
          node.scalar.find('\n') != std::string::npos) {
        node.fail(fmt::format("a name of 1 to {} bytes is expected here", kMaxYamlKeyBytes));
      }
      parent.key = std::move(node);
    }
  }

  void add_entry(Open& map, const YamlNode& key, YamlNode value) const {
    value.name(key.scalar);
    value.key_offset = key.offset;
    // yaml-cpp places an empty value at whatever follows it.
    if (value.kind == Kind::empty) value.offset = key.offset;
    if (key.scalar != "<<" || source_->text[key.offset] != '<') {
      map.node.children.push_back(std::move(value));
    } else if (value.is_list()) {
      map.merged.insert(map.merged.end(), value.children.begin(), value.children.end());
    } else {
      map.merged.push_back(std::move(value));
    }
  }

  std::shared_ptr<const YamlSource> source_;
  YamlNode root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, YamlNode> anchored_;
  std::size_t spent_ = 0;
};

// yaml-cpp scans a whole bracket before its first event, at 100 bytes or more a token.
void refuse_token_flood(const YamlSource& source) {
  std::size_t tokens = 0;
  for (std::size_t i = 0; i < source.text.size(); ++i) {
    if (std::string_view("[]{},:&*!?").find(source.text[i]) == std::string_view::npos) continue;
    if (++tokens > 2 * kMaxYamlValues) {
      source.fail(i, fmt::format("the file holds more than the limit of {} keys and values",
                                 kMaxYamlValues));
    }
  }
}

[[noreturn]] void fail_syntax(const YamlSource& source, const YAML::Exception& error) {
  const std::string_view text = source.text;
  const auto offset =
      std::min(static_cast<std::size_t>(error.mark.pos), text.find_last_not_of('\n'));
  const std::string_view line = text.substr(text.substr(0, offset).rfind('\n') + 1);
  std::string cause = error.msg;
  if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
    cause = "a tab indents this line; use spaces";
  } else if (offset > 0 && offset < text.size() && text.substr(offset - 1, 2) == "([") {
    cause = "a list cannot stand in a call such as np.array(...); write the list alone, as [1, 2]";
  } else if (cause == YAML::ErrorMsg::END_OF_MAP_FLOW || cause == YAML::ErrorMsg::END_OF_SEQ_FLOW) {
    cause = "a comma or a closing bracket is missing, here or on an earlier line";
  } else if (cause == YAML::ErrorMsg::FLOW_END) {
    cause = "this bracket does not match the one that is open";
  } else if (cause == YAML::ErrorMsg::BLOCK_ENTRY) {
    cause = "a minus and a space start a list; for an expression, drop the space or use quotes";
  } else if (line.starts_with("```")) {
    cause = "this is a Markdown code fence; delete the lines that start with ```";
  } else if (cause == YAML::ErrorMsg::END_OF_MAP || cause == YAML::ErrorMsg::MAP_VALUE) {
    cause += "; check the indentation, and that the keys here and above end in a colon and a space";
  }
  source.fail(offset, "not valid YAML: " + cause);
}

}  // namespace

YamlNode parse_yaml(YamlSource text) {
  const auto source = std::make_shared<const YamlSource>(std::move(text));
  refuse_token_flood(*source);
  std::istringstream stream(source->text);
  TreeBuilder builder(source);
  try {
    YAML::Parser parser(stream);
    // At a stray comma yaml-cpp reports empty documents for ever.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 8) throw InputError({source->name}, "not valid YAML: a stray ',' or '---'");
    }
  } catch (const YAML::Exception& error) {
    fail_syntax(*source, error);
  }
  return builder.take_root();
}

YamlNode parse_yaml(std::string text, std::string name) {
  return parse_yaml({.name = std::move(name), .text = std::move(text)});
}

YamlNode read_yaml_file(const std::string& path) {
  return parse_yaml(read_text_file(path, kMaxYamlBytes), path);
}

}  // namespace graze::formats
