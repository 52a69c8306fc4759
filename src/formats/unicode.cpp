#include "formats/unicode.hpp"

#include <array>
#include <bit>
#include <cstddef>
#include <optional>

namespace graze::formats {
namespace {

struct Encoding {
  std::string_view name;
  std::size_t unit_bytes = 1;
  bool big_endian = false;
};

Encoding encoding_of(std::string_view bytes) {
  const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (zero(0) && zero(1)) return {"UTF-32BE", 4, true};
  if (zero(2) && zero(3)) return {"UTF-32LE", 4, false};
  if (bytes.starts_with("\xFE\xFF") || zero(0)) return {"UTF-16BE", 2, true};
  if (bytes.starts_with("\xFF\xFE") || zero(1)) return {"UTF-16LE", 2, false};
  return {"UTF-8"};
}

// The least code point that UTF-8 writes with 0, 1, 2 and 3 continuation bytes, and the end.
constexpr std::array<char32_t, 5> kUtf8Ranges{0, 0x80, 0x800, 0x10000, 0x110000};
// UTF-16 writes a code point from 0x10000 on as a high and a low surrogate, of ten bits each.
constexpr char32_t kHighSurrogates = 0xD800;
constexpr char32_t kLowSurrogates = 0xDC00;
constexpr char32_t kEndOfSurrogates = 0xE000;

// Takes one code unit from the front, if it is whole and in [least, end).
std::optional<char32_t> take_unit(std::string_view& bytes, const Encoding& encoding,
                                  char32_t least = 0, char32_t end = kUtf8Ranges.back()) {
  const std::size_t size = encoding.unit_bytes;
  if (bytes.size() < size) return std::nullopt;
  char32_t unit = 0;
  for (std::size_t i = 0; i < size; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[encoding.big_endian ? i : size - 1 - i]);
  }
  if (unit < least || unit >= end) return std::nullopt;
  bytes.remove_prefix(size);
  return unit;
}

std::optional<char32_t> take_code_point(std::string_view& bytes, const Encoding& encoding) {
  const auto first = take_unit(bytes, encoding);
  if (!first) return std::nullopt;
  char32_t point = *first;
  if (encoding.unit_bytes == 1 && point >= kUtf8Ranges[1]) {
    // The leading ones of the first byte count the bytes of the sequence.
    const auto length = static_cast<unsigned>(std::countl_one(static_cast<unsigned char>(point)));
    if (length < 2 || length > 4) return std::nullopt;
    point &= 0x7FU >> length;
    for (unsigned i = 1; i < length; ++i) {
      const auto next = take_unit(bytes, encoding, 0x80, 0xC0);
      if (!next) return std::nullopt;
      point = point << 6U | (*next & 0x3FU);
    }
    if (point < kUtf8Ranges.at(length - 1) || point >= kUtf8Ranges.at(length)) return std::nullopt;
  } else if (encoding.unit_bytes == 2 && point >= kHighSurrogates && point < kLowSurrogates) {
    const auto low = take_unit(bytes, encoding, kLowSurrogates, kEndOfSurrogates);
    if (!low) return std::nullopt;
    point = 0x10000 + ((point - kHighSurrogates) << 10U) + (*low - kLowSurrogates);
  }
  if (point >= kHighSurrogates && point < kEndOfSurrogates) return std::nullopt;
  return point;
}

void append_utf8(std::string& text, char32_t point) {
  constexpr std::array<char32_t, 4> kFirstByte{0, 0xC0, 0xE0, 0xF0};
  std::size_t following = 0;
  while (point >= kUtf8Ranges.at(following + 1)) ++following;
  text += static_cast<char>(kFirstByte.at(following) | point >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80U | (point >> (6 * following) & 0x3FU));
}

}  // namespace

Converted to_utf8(std::string_view bytes) {
  const Encoding encoding = encoding_of(bytes);
  Converted result{.encoding = encoding.name, .text = {}};
  while (!bytes.empty()) {
    const auto point = take_code_point(bytes, encoding);
    if (!point) return result;
    append_utf8(result.text, *point);
  }
  result.complete = true;
  return result;
}

Converted from_windows_1252(std::string_view bytes) {
  // The bytes from 0x80 to 0x9F, of which five have no character. All others are their code points.
  constexpr std::u32string_view kOwn =
      U"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160"
      U"\u2039\u0152\uFFFD\u017D\uFFFD\uFFFD\u2018\u2019\u201C\u201D\u2022"
      U"\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";
  Converted result{.encoding = "UTF-8 or Windows-1252", .text = {}};
  for (const unsigned char byte : bytes) {
    const char32_t point = byte >= 0x80 && byte < 0xA0 ? kOwn[byte - 0x80] : byte;
    if (point == U'\uFFFD') return result;
    append_utf8(result.text, point);
  }
  result.complete = true;
  return result;
}

}  // namespace graze::formats
