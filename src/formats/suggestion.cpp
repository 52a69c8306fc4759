#include "formats/suggestion.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace graze::formats {
namespace {

bool same_letter(char a, char b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return lower(a) == lower(b);
}

// The fewest insertions, deletions, replacements and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = above[j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1);
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, replace});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string did_you_mean(std::string_view typed, std::span<const std::string> known) {
  constexpr std::size_t kMostEdits = 3;
  std::string suggestion;
  std::size_t nearest = kMostEdits + 1;
  for (const std::string& name : known) {
    if (typed.size() > name.size() + kMostEdits) continue;
    const std::size_t distance = edit_distance(typed, name);
    if (distance < nearest && distance <= std::max(typed.size(), name.size()) / 3) {
      nearest = distance;
      suggestion = "; did you mean '" + name + "'?";
    }
  }
  return suggestion;
}

}  // namespace graze::formats
