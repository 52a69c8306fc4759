#include <fmt/format.h>

#include <algorithm>

#include "formats/matrices/field_reader.hpp"
#include "formats/matrices/matrix_builder.hpp"
#include "formats/matrices/text_formats.hpp"
#include "formats/wording.hpp"

namespace graze::formats {
namespace {

/// The first row and column, which may prove to number the others.
struct DenseBorder {
  std::vector<std::string> row;
  std::vector<std::string> column;
};

void drop_first(int MatrixEntry::*index, std::deque<MatrixEntry>& entries) {
  std::erase_if(entries, [&](const MatrixEntry& entry) { return entry.*index == 0; });
  for (MatrixEntry& entry : entries) --(entry.*index);
}

/// Numbers without a corner, as pandas writes them with `index=False` or `header=False`, can be
/// told from entries only by the shape that is left without them.
SparseMatrix without_numbering(MatrixBuilder& builder, const DenseBorder& border,
                               const TextLayout& layout) {
  auto rows = static_cast<int>(border.column.size());
  auto columns = static_cast<int>(border.row.size());
  const auto numbers = [](const std::vector<std::string>& cells, bool may_start_at_one) {
    return cells.size() > 1 &&
           (counts_from(0, cells) || (may_start_at_one && counts_from(1, cells)));
  };
  const bool headed = layout.heading_lines > 0;
  if (rows == columns + 1 && numbers(border.row, layout.label_columns > 0)) {
    drop_first(&MatrixEntry::row, builder.entries());
    --rows;
  } else if ((columns == rows + 1 || (columns == 2 && rows > 2)) && layout.label_columns == 0 &&
             numbers(border.column, headed)) {
    drop_first(&MatrixEntry::column, builder.entries());
    --columns;
  }
  return builder.finish(rows, columns);
}

}  // namespace

SparseMatrix read_dense_text(LineReader& lines, const TextLayout& layout) {
  FieldReader fields(lines, layout.delimiter);
  MatrixBuilder builder(lines.path());
  DenseBorder border;
  int first_line = 0;
  for (int row = 0; lines.next(); ++row) {
    const std::vector<std::string> cells = filled_cells(lines.line(), layout.delimiter);
    const auto values = std::span(cells).subspan(std::min(layout.label_columns, cells.size()));
    if (row == 0) {
      border.row.assign(values.begin(), values.end());
      first_line = lines.number();
    }
    check_dense_size(lines.place(), row + 1, std::ssize(border.row));
    for (int column = 0; column < std::ssize(values); ++column) {
      builder.add(row, column, fields.value(values[column]));
    }
    if (values.size() != border.row.size()) {
      lines.fail(fmt::format("this row has {}, but that in line {} has {}",
                             counted(std::ssize(values), "value"), first_line, border.row.size()));
    }
    border.column.push_back(values.front());
  }
  fields.finish();
  return without_numbering(builder, border, layout);
}

}  // namespace graze::formats
