#include "formats/matrices/line_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "formats/delimited_text.hpp"
#include "formats/text_file.hpp"
#include "formats/unicode.hpp"

namespace graze::formats {
namespace {

constexpr std::int64_t kTextBlockBytes = 1 << 20;
/// Room for a row of the most columns.
constexpr std::size_t kLongestLine = 64 << 20;
/// Of UTF-16 and UTF-32, which are decoded whole.
constexpr std::size_t kLargestWideFile = 256 << 20;

bool is_plain_ascii(std::string_view text) {
  // Without an early exit the loop is vectorised.
  unsigned char odd = 0;
  for (const unsigned char c : text) odd |= (c < ' ' && c != '\t') || c > '~' ? 1 : 0;
  return odd == 0;
}

}  // namespace

LineReader::LineReader(const std::string& path) : path_(path), file_(path, O_RDONLY) {
  held_whole_ = to_utf8(file_.read(0, 4)).encoding != "UTF-8";
  if (held_whole_) buffer_ = read_text_file(path, kLargestWideFile);
}

void LineReader::rewind() {
  if (!held_whole_) buffer_.clear();
  offset_ = 0;
  start_ = 0;
  number_ = 0;
  unfinished_ = false;
}

bool LineReader::read_block() {
  if (held_whole_) return false;
  std::string block = file_.read(offset_, kTextBlockBytes);
  if (block.empty()) return false;
  offset_ += std::ssize(block);
  // A carriage return ends a line unless a line feed follows, as it may in the next block.
  for (auto at = block.find('\r'); at != std::string::npos; at = block.find('\r', at + 1)) {
    const bool fed = at + 1 < block.size() ? block[at + 1] == '\n' : file_.read(offset_, 1) == "\n";
    if (!fed) block[at] = '\n';
  }
  buffer_.erase(0, start_);
  buffer_ += block;
  start_ = 0;
  return true;
}

bool LineReader::take_line() {
  std::size_t end = buffer_.find('\n', start_);
  while (end == std::string::npos && buffer_.size() - start_ <= kLongestLine && read_block()) {
    end = buffer_.find('\n');
  }
  if (start_ == buffer_.size()) return false;
  if (number_ == std::numeric_limits<int>::max()) fail("the file has too many lines");
  ++number_;
  line_ = std::string_view(buffer_).substr(start_, end - start_);
  start_ = std::min(buffer_.size(), start_ + line_.size() + 1);
  if (line_.ends_with('\r')) line_.remove_suffix(1);

  if (!is_plain_ascii(line_)) {
    const auto* code = std::ranges::find_if(  // DOS ends a text with 0x1A.
        line_, [](char c) { return is_control_code(c) && c != '\x1A'; });
    if (code != line_.end()) {
      fail(fmt::format("this is neither text nor a MATLAB file: it holds the control code {}",
                       static_cast<int>(*code)));
    }
    // Only names and comments may be other than ASCII, so a wrong guess of the encoding is
    // harmless.
    Converted converted = to_utf8(line_);
    if (!converted.complete) converted = from_windows_1252(line_);
    if (!converted.complete) fail("a character here is not UTF-8; save the file as UTF-8");
    decoded_ = decode_text(converted.text, path_);
    line_ = decoded_;
  }
  if (line_.size() > kLongestLine) {
    fail(fmt::format("the line is longer than the limit of {} MiB", kLongestLine >> 20U));
  }
  unfinished_ = end == std::string::npos;
  return true;
}

bool LineReader::next_filled() {
  while (take_line()) {
    if (line_.find_first_not_of(" \t\f,;|\"") != std::string_view::npos) return true;
  }
  return false;
}

bool LineReader::is_comment() const {
  const auto* first =
      std::ranges::find_if(line_, [](char c) { return c != ' ' && c != '\t' && c != '"'; });
  const std::string_view text(first, line_.end());
  // Fortran fills a field with stars where its number does not fit.
  if (text.starts_with("**")) return !text.starts_with("***");
  return (text.starts_with('#') || text.starts_with('%')) && filled_lines(text).front().comment;
}

bool LineReader::next() {
  while (next_filled()) {
    if (!is_comment()) return true;
  }
  return false;
}

void LineReader::fail(const std::string& cause) const {
  throw InputError(place(),
                   unfinished_ ? cause + "; the file ends here, and may be cut short" : cause);
}

}  // namespace graze::formats
