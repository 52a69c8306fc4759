#include "formats/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

#include "formats/input_error.hpp"
#include "formats/unicode.hpp"

namespace graze::formats {
namespace {

// What editors and word processors put in unseen, and what it stands for.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kInvisible{{
    {"\r\n", "\n"},
    {"\r", "\n"},
    {"\uFEFF", ""},
    {"\u200B", ""},
    {"\u00A0", " "},
    {"\u202F", " "},
    {"\x1A", ""},
}};

std::string without_invisibles(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto* found = std::ranges::find_if(
        kInvisible, [&](const auto& entry) { return text.starts_with(entry.first); });
    const bool replaced = found != kInvisible.end();
    plain += replaced ? found->second : text.substr(0, 1);
    text.remove_prefix(replaced ? found->first.size() : 1);
  }
  return plain;
}

}  // namespace

bool is_control_code(unsigned char c) { return c < ' ' && c != '\n' && c != '\t' && c != '\f'; }

std::string decode_text(std::string_view bytes, const std::string& name, Legacy legacy) {
  if (bytes.starts_with("\x89HDF")) throw InputError({name}, "this is an HDF5 file, not text");
  Converted converted = to_utf8(bytes);
  // A file that has had a character of several bytes is UTF-8 with a fault.
  if (legacy == Legacy::windows_1252 && !converted.complete && converted.encoding == "UTF-8" &&
      std::ranges::all_of(converted.text, [](unsigned char c) { return c < 0x80; })) {
    converted = from_windows_1252(bytes);
  }
  std::string text = without_invisibles(converted.text);
  const auto fault = std::ranges::find_if(text, is_control_code);
  if (fault == text.end() && converted.complete) return text;

  const Place place{name, 1 + static_cast<int>(std::count(text.begin(), fault, '\n'))};
  if (fault != text.end()) {
    throw InputError(place, fmt::format("this is not a text file: it holds the control code {}",
                                        static_cast<int>(*fault)));
  }
  throw InputError(
      place, fmt::format("a character here is not {}; save the file as UTF-8", converted.encoding));
}

std::string read_text_file(const std::string& path, std::size_t max_bytes, Legacy legacy) {
  const auto unreadable = [&] {
    return InputError({path}, fmt::format("cannot be read: {}", std::strerror(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file) throw unreadable();

  // By blocks, because a pipe has no size to ask for.
  std::string bytes;
  std::array<char, 16384> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > max_bytes) {
      throw InputError({path}, fmt::format("the file is larger than the limit of {:g} MiB",
                                           static_cast<double>(max_bytes) / (1 << 20)));
    }
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return decode_text(bytes, path, legacy);
}

}  // namespace graze::formats
