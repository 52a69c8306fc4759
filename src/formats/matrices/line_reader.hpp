#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/binary_file.hpp"
#include "formats/input_error.hpp"

namespace graze::formats {

/// The lines of a text file that may be too large to hold. Decodes as `read_text_file` does.
class LineReader {
 public:
  explicit LineReader(const std::string& path);

  /// Moves to the next line that holds more than blanks and delimiters. False at the end.
  bool next_filled();
  /// The same, but passes comments.
  bool next();
  /// Goes back to before the first line.
  void rewind();

  /// Without its end, and valid until the reader moves.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] Place place() const { return {path_, number_}; }
  /// It starts with #, % or Abaqus's **.
  [[nodiscard]] bool is_comment() const;
  /// The file ends within this line.
  [[nodiscard]] bool is_unfinished() const { return unfinished_; }

  /// Throws an InputError for this line. That of an unfinished one says that the file may be cut.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  bool take_line();
  bool read_block();

  std::string path_;
  BinaryFile file_;
  bool held_whole_ = false;
  std::int64_t offset_ = 0;  // Of the next block in the file.
  std::string buffer_;
  std::size_t start_ = 0;  // Of the next line in the buffer.
  std::string decoded_;
  std::string_view line_;
  int number_ = 0;
  bool unfinished_ = false;
};

}  // namespace graze::formats
