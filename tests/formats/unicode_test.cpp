#include "formats/unicode.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace graze::formats {
namespace {

// The compiler's own encodings of the first and last code point of each length are the truth.
#define EDGES(prefix) prefix##"a\u007F\u0080\u07FF\u0800\uD7FF\uE000\uFFFF\U00010000\U0010FFFF"

template <class Unit>
std::string bytes_of(std::basic_string_view<Unit> units, bool big_endian = false) {
  std::string bytes;
  for (const Unit unit : units) {
    std::string one;
    for (std::size_t i = 0; i < sizeof(Unit); ++i) one += static_cast<char>(unit >> (8 * i));
    if (big_endian) std::ranges::reverse(one);
    bytes += one;
  }
  return bytes;
}

TEST(Unicode, EveryEncodingGivesTheSameText) {
  const std::string utf8 = bytes_of<char8_t>(EDGES(u8));
  for (const std::string& bytes :
       {utf8, bytes_of<char16_t>(EDGES(u)), bytes_of<char16_t>(EDGES(u), true),
        bytes_of<char32_t>(EDGES(U)), bytes_of<char32_t>(EDGES(U), true)}) {
    const Converted converted = to_utf8(bytes);
    EXPECT_TRUE(converted.complete) << converted.encoding;
    EXPECT_EQ(converted.text, utf8) << converted.encoding;
  }
}

TEST(Unicode, ReadsWindows1252) {
  EXPECT_EQ(from_windows_1252("a\x80\x96\x9F\xB5\xFF").text, "a\u20AC\u2013\u0178\u00B5\u00FF");
  EXPECT_FALSE(from_windows_1252("a\x81").complete);
}

TEST(Unicode, TheTextEndsAtTheFirstFault) {
  const auto utf16 = [](const std::u16string& units) { return bytes_of<char16_t>(units); };
  const auto utf32 = [](const std::u32string& units) { return bytes_of<char32_t>(units); };
  for (const std::string& bytes : {
           std::string("a\x80z"),                 // A continuation byte alone.
           std::string("a\xE9z"),                 // Latin-1.
           std::string("a\xE2\x82"),              // Cut short.
           std::string("a\xC1\xBF"),              // Longer than needed.
           std::string("a\xF0\x8F\xBF\xBF"),      // Longer than needed.
           std::string("a\xED\xA0\x80"),          // A surrogate.
           std::string("a\xF4\x90\x80\x80"),      // Beyond the last code point.
           std::string("a\xF8\x88\x80\x80\x80"),  // Five bytes.
           utf16({u'a', 0xD800, u'z'}),
           utf16({u'a', 0xDC00, 0xDC00}),
           utf16({u'a'}) + 'z',
           utf32({U'a', 0xD800}),
           utf32({U'a', 0x110000}),
       }) {
    const Converted converted = to_utf8(bytes);
    EXPECT_FALSE(converted.complete) << testing::PrintToString(bytes);
    EXPECT_EQ(converted.text, "a") << testing::PrintToString(bytes);
  }
}

}  // namespace
}  // namespace graze::formats
