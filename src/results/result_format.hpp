// What the writer and the reader of a result agree on. docs/result-format.md describes the file.
#pragma once

#include <cstdint>
#include <string_view>

namespace graze::results {

inline constexpr std::string_view kResultFormat = "graze result";
inline constexpr std::int32_t kResultVersion = 1;
/// Marks a file that was written with checksums. Its value is the version of their layout.
inline constexpr const char* kChecksumsAttribute = "checksums";
inline constexpr int kMaxFreeParameters = 3;

}  // namespace graze::results
