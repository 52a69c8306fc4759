#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>

namespace graze::formats {

/// Writes rows as in RFC 4180, with "\n" ending them.
class CsvWriter {
 public:
  explicit CsvWriter(std::ostream& out) : out_(out) {}

  /// Quoted where needed, and marked with ' where a spreadsheet would take it for a formula.
  void add(std::string_view text);
  /// With the fewest digits that read back exactly. NaN is an empty cell.
  void add(double number);
  void add(std::int64_t number);
  void end_row();

  /// Hands the finished rows to the stream. Returns false once the stream has failed.
  bool flush();

 private:
  std::ostream& out_;
  std::string pending_;  ///< Each cell of the open row is followed by a comma.
};

}  // namespace graze::formats
