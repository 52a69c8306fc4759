#include <fmt/format.h>

#include "formats/matrices/field_reader.hpp"
#include "formats/matrices/matrix_builder.hpp"
#include "formats/matrices/text_formats.hpp"

namespace graze::formats {
namespace {

struct MarketHeader {
  bool coordinate = false;
  Mirror mirror = Mirror::none;
  int rows = 0;
  int columns = 0;
  std::int64_t entries = 0;  ///< As many as there are lines to follow.
};

MarketHeader read_market_banner(const LineReader& lines) {
  const auto words = split_fields(lower_case(lines.line()), kBlanks);
  if (words.size() != 5 || words[1] != "matrix") {
    lines.fail("expected a line such as '%%MatrixMarket matrix coordinate real general'");
  }
  const std::string& format = words[2];
  const std::string& field = words[3];
  const std::string& symmetry = words[4];
  if (format != "coordinate" && format != "array") {
    lines.fail(fmt::format("the format {} is not coordinate or array", quoted_field(format)));
  }
  if (field == "complex") lines.fail("the matrix is complex, and must be real");
  if (field == "pattern") lines.fail("a pattern matrix has no values");
  if (field != "real" && field != "double" && field != "integer" && field != "unsigned-integer") {
    lines.fail(fmt::format("the field {} is not real or integer", quoted_field(field)));
  }
  MarketHeader header{.coordinate = format == "coordinate"};
  if (symmetry == "symmetric" || symmetry == "hermitian") {
    header.mirror = Mirror::symmetric;
  } else if (symmetry == "skew-symmetric") {
    header.mirror = Mirror::skew;
  } else if (symmetry != "general") {
    lines.fail(fmt::format("the symmetry {} is not general, symmetric or skew-symmetric",
                           quoted_field(symmetry)));
  }
  return header;
}

void read_market_size(LineReader& lines, FieldReader& fields, MarketHeader& header) {
  if (!lines.next()) throw InputError(lines.place(), "the file is cut short before its size");
  const auto size = header.coordinate ? fields.split(3, "the numbers of rows, columns and entries")
                                      : fields.split(2, "the numbers of rows and columns");
  const std::int64_t rows = fields.whole(size[0], "number of rows");
  const std::int64_t columns = fields.whole(size[1], "number of columns");
  if (header.coordinate) {
    header.entries = fields.whole(size[2], "number of entries");
    if (header.entries < 0) lines.fail("the number of entries is negative");
    check_matrix_size(lines.place(), rows, columns);
    check_entry_count(lines.place(), header.entries);
  } else {
    check_dense_size(lines.place(), rows, columns);
    header.entries = header.mirror == Mirror::none        ? rows * columns
                     : header.mirror == Mirror::symmetric ? rows * (rows + 1) / 2
                                                          : rows * (rows - 1) / 2;
  }
  if (header.mirror != Mirror::none && rows != columns) {
    lines.fail(fmt::format("a symmetric matrix must be square, not {} by {}", rows, columns));
  }
  header.rows = static_cast<int>(rows);
  header.columns = static_cast<int>(columns);
}

/// An array goes down each column in turn, from this row on.
int first_array_row(const MarketHeader& header, int column) {
  return header.mirror == Mirror::none ? 0 : column + (header.mirror == Mirror::skew ? 1 : 0);
}

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  const std::size_t first = line.find_first_not_of("% \t");
  return first != std::string_view::npos && lower_case(line.substr(first, 13)) == "matrixmarket ";
}

SparseMatrix read_matrix_market(LineReader& lines) {
  MarketHeader header = read_market_banner(lines);
  FieldReader fields(lines, kBlanks);
  read_market_size(lines, fields, header);
  const int size_line = lines.number();

  MatrixBuilder builder(lines.path());
  int row = first_array_row(header, 0);
  int column = 0;
  for (std::int64_t count = 0; count < header.entries; ++count) {
    if (!lines.next()) {
      throw InputError(lines.place(),
                       fmt::format("the file is cut short: it has {} of the {} entries that line "
                                   "{} announces",
                                   count, header.entries, size_line));
    }
    if (!header.coordinate) {
      builder.add(row, column, fields.value(fields.split(1, "one value")[0]));
      if (++row == header.rows) row = first_array_row(header, ++column);
      continue;
    }
    const auto entry = fields.split(3, "a row, a column and a value");
    row = fields.index(entry[0], "row", header.rows);
    column = fields.index(entry[1], "column", header.columns);
    const double value = fields.value(entry[2]);
    builder.add(row, column, value);
    if (header.mirror != Mirror::none && builder.has_both_triangles()) {
      lines.fail(
          "there are entries on both sides of the diagonal; list one triangle, or call the "
          "matrix 'general' in the first line");
    }
    if (header.mirror == Mirror::skew && row == column && value != 0) {
      lines.fail("a skew-symmetric matrix has only zeros on its diagonal");
    }
  }
  if (lines.next()) {
    throw InputError(lines.place(), fmt::format("too many entries: line {} announces {}", size_line,
                                                header.entries));
  }
  fields.finish();
  return builder.finish(header.rows, header.columns, header.mirror);
}

}  // namespace graze::formats
