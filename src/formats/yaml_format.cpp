#include <algorithm>
#include <cctype>

#include "formats/yaml.hpp"

namespace graze::formats {
namespace {

constexpr std::size_t kYamlLineWidth = 100;

bool needs_no_quotes(std::string_view text) {
  const auto is_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '('; };
  const auto is_safe = [&](char c) {
    return is_word(c) || std::string_view(" .+-*/^)").find(c) != std::string_view::npos;
  };
  if (text == "null" || text == "Null" || text == "NULL") return false;
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && is_word(text.front()) && text.back() != ' ' &&
         std::ranges::all_of(text, is_safe);
}

std::string format_scalar(const std::string& text) {
  if (needs_no_quotes(text)) return text;
  std::string escaped = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '\n') escaped += '\\';
    escaped += c == '\n' ? 'n' : c;
  }
  return escaped + '"';
}

std::string format_inline(const YamlNode& node) {
  if (node.kind == YamlNode::Kind::empty) return "~";
  if (node.kind == YamlNode::Kind::scalar) return format_scalar(node.scalar);
  std::string text;
  for (const YamlNode& child : node.children) {
    if (!text.empty()) text += ", ";
    if (node.is_map()) text += format_scalar(child.key) + ": ";
    text += format_inline(child);
  }
  return node.is_map() ? '{' + text + '}' : '[' + text + ']';
}

// A line for each entry. Below the top, a map that fits on its line stays there.
void format_block(const YamlNode& map, const std::string& indent, std::string& text) {
  for (const YamlNode& entry : map.children) {
    const std::string start = indent + format_scalar(entry.key) + ':';
    const std::string line = start + ' ' + format_inline(entry);
    const bool nested = std::ranges::any_of(entry.children, &YamlNode::is_map);
    if (entry.is_map() && !entry.children.empty() &&
        (line.size() > kYamlLineWidth || (indent.empty() && nested))) {
      text += start + '\n';
      format_block(entry, indent + "  ", text);
    } else {
      text += line + '\n';
    }
  }
}

}  // namespace

std::string format_yaml(const YamlNode& root) {
  if (!root.is_map() || root.children.empty()) return format_inline(root) + '\n';
  std::string text;
  format_block(root, "", text);
  return text;
}

}  // namespace graze::formats
