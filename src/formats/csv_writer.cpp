#include "formats/csv_writer.hpp"

#include <fmt/compile.h>

#include <cmath>
#include <iterator>

namespace graze::formats {

void CsvWriter::add(std::string_view text) {
  constexpr std::string_view kFormulaStarts = "=+-@\t\r";
  // Spreadsheets also split at semicolons and tabs, depending on the locale.
  const bool quoted = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
  if (quoted) pending_ += '"';
  if (!text.empty() && kFormulaStarts.find(text[0]) != std::string_view::npos) pending_ += '\'';
  for (const char letter : text) pending_.append(letter == '"' ? 2 : 1, letter);
  pending_ += quoted ? "\"," : ",";
}

void CsvWriter::add(double number) {
  if (!std::isnan(number)) fmt::format_to(std::back_inserter(pending_), FMT_COMPILE("{}"), number);
  pending_ += ',';
}

void CsvWriter::add(std::int64_t number) {
  fmt::format_to(std::back_inserter(pending_), FMT_COMPILE("{},"), number);
}

void CsvWriter::end_row() { pending_.back() = '\n'; }

bool CsvWriter::flush() {
  out_ << pending_ << std::flush;
  pending_.clear();
  return out_.good();
}

}  // namespace graze::formats
