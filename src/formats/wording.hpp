// Quantities as a person would say them.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace graze::formats {

/// "1 fold", "2 folds", "2 fold loci". Underscores in `noun` become spaces.
inline std::string counted(std::int64_t count, std::string_view noun) {
  std::string words(noun);
  std::ranges::replace(words, '_', ' ');
  if (count != 1 && words.ends_with("locus")) {
    words.replace(words.size() - 2, 2, "i");
  } else if (count != 1) {
    words += words.ends_with("ch") ? "es" : "s";
  }
  return fmt::format("{} {}", count, words);
}

inline std::string duration_text(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

inline std::string size_text(double bytes) {
  if (bytes < 1e6) return fmt::format("{:.0f} kB", std::ceil(bytes / 1e3));
  if (bytes < 1e9) return fmt::format("{:.1f} MB", bytes / 1e6);
  return fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace graze::formats
