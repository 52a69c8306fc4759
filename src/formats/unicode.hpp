// Conversion of UTF-8, UTF-16, UTF-32 and Windows-1252 to checked UTF-8.
//
// iconv is avoided: where GNU libiconv shares a prefix with another library, as under conda and
// Spack, its header hides the C library's, and containers often lack the tables for UTF-16.
#pragma once

#include <string>
#include <string_view>

namespace graze::formats {

struct Converted {
  std::string_view encoding;  ///< Of the input, such as "UTF-16LE".
  std::string text;           ///< Up to the first fault.
  bool complete = false;
};

/// The encoding is told by the byte-order mark or, as YAML prescribes, by the zeros around a first
/// character in ASCII.
Converted to_utf8(std::string_view bytes);

/// That code page includes the printable characters of Latin-1.
Converted from_windows_1252(std::string_view bytes);

}  // namespace graze::formats
