// The one place that reads and decodes a text file that a user typed or saved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace graze::formats {

/// What to make of a file that is not Unicode.
enum class Legacy : std::uint8_t { refuse, windows_1252 };

/// The file as UTF-8, without a byte-order mark, with "\n" ending its lines and plain spaces for
/// no-break ones. UTF-16 and UTF-32 are decoded. Throws InputError if the file cannot be read, is
/// longer than `max_bytes`, is not text or is in a legacy code page that is refused.
std::string read_text_file(const std::string& path, std::size_t max_bytes,
                           Legacy legacy = Legacy::refuse);

/// The same, for bytes in memory. Messages call them `name`.
std::string decode_text(std::string_view bytes, const std::string& name,
                        Legacy legacy = Legacy::refuse);

/// Whether a byte has no place in text.
bool is_control_code(unsigned char c);

}  // namespace graze::formats
