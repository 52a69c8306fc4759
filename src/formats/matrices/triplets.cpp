#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "formats/matrices/field_reader.hpp"
#include "formats/matrices/matrix_builder.hpp"
#include "formats/matrices/text_formats.hpp"

namespace graze::formats {
namespace {

/// What a list of triplets shows besides its entries.
struct TripletList {
  std::int64_t count = 0;
  int rows = 0;  ///< The largest seen.
  int columns = 0;
  MatrixEntry first;
  MatrixEntry last;
};

TripletList add_triplets(LineReader& lines, char delimiter, MatrixBuilder& builder) {
  FieldReader fields(lines, delimiter);
  TripletList list;
  while (lines.next_filled()) {
    if (lines.is_comment()) {
      // Octave's text files list one variable after another.
      if (list.count == 0 || !lines.line().starts_with("# name:")) continue;
      lines.fail("a second variable starts here; save each in a file of its own, or with -v7");
    }
    const auto entry = fields.split(3, "a row, a column and a value");
    list.last = {fields.index(entry[0], "row", kMostMatrixRows),
                 fields.index(entry[1], "column", kMostMatrixRows), fields.value(entry[2])};
    if (list.count++ == 0) list.first = list.last;
    list.rows = std::max(list.rows, list.last.row + 1);
    list.columns = std::max(list.columns, list.last.column + 1);
    builder.add(list.last.row, list.last.column, list.last.value);
  }
  fields.finish();
  return list;
}

/// CalculiX ends every line.
void refuse_unfinished_export(const LineReader& lines) {
  if (lines.is_unfinished()) throw InputError(lines.place(), "the file is cut short in this line");
}

/// Lines of "node.direction".
std::vector<RowLabel> read_calculix_labels(const std::string& path) {
  LineReader lines(path);
  FieldReader fields(lines, '.');
  std::vector<RowLabel> labels;
  while (lines.next()) {
    const auto label = fields.split(2, "a node and a direction, as in 12.3");
    const std::int64_t direction = fields.whole(label[1], "direction");
    if (direction < 0 || direction > 9) lines.fail("the direction must be a single digit");
    labels.push_back({fields.whole(label[0], "node"), static_cast<int>(direction)});
    if (std::ssize(labels) > kMostMatrixRows) {
      lines.fail(fmt::format("there are more rows than the limit of {}", kMostMatrixRows));
    }
  }
  if (labels.empty()) throw InputError({path}, "the file is empty");
  return labels;
}

}  // namespace

SparseMatrix read_triplets(LineReader& lines, char delimiter) {
  MatrixBuilder builder(lines.path());
  const TripletList list = add_triplets(lines, delimiter, builder);
  const auto is_corner = [&](const MatrixEntry& entry) {
    return entry.row + 1 == list.rows && entry.column + 1 == list.columns;
  };
  if (is_corner(list.first) && list.count > 1 &&
      list.first.value == static_cast<double>(list.count - 1)) {
    throw InputError({lines.path()},
                     "the first numbers seem to be a size, not an entry; start the file with a "
                     "line such as '%%MatrixMarket matrix coordinate real general'");
  }
  // One row or column is a vector, though it lies in one triangle.
  const bool mirrored = !builder.has_both_triangles() && list.rows > 1 && list.columns > 1;
  const int size = std::max(list.rows, list.columns);
  SparseMatrix matrix = mirrored ? builder.finish(size, size, Mirror::symmetric)
                                 : builder.finish(list.rows, list.columns);
  // MATLAB's spconvert takes a last entry of zero for the size.
  matrix.size_is_stated = is_corner(list.last) && list.last.value == 0;
  return matrix;
}

SparseMatrix read_calculix(LineReader& lines) {
  const auto dof = std::filesystem::path(lines.path()).replace_extension(".dof");
  std::vector<RowLabel> labels;
  if (std::filesystem::is_regular_file(dof)) labels = read_calculix_labels(dof);

  MatrixBuilder builder(lines.path());
  const TripletList list = add_triplets(lines, kBlanks, builder);
  if (list.count == 0) throw InputError({lines.path()}, "the file is empty");
  refuse_unfinished_export(lines);
  const int size = std::max(list.rows, list.columns);
  // Each column ends on the diagonal, even with a zero.
  if (list.last.row + 1 != size || list.last.column + 1 != size) {
    throw InputError(lines.place(), "the file is cut short: it does not end on the diagonal");
  }
  if (!labels.empty() && size != std::ssize(labels)) {
    throw InputError(
        {lines.path()},
        fmt::format("the matrix has {} rows, but {} names {}: {} is cut short, or they "
                    "are from different runs",
                    size, dof.string(), labels.size(),
                    size < std::ssize(labels) ? "the matrix" : "that file"));
  }
  SparseMatrix matrix =
      builder.finish(size, size, builder.has_both_triangles() ? Mirror::none : Mirror::symmetric);
  matrix.labels = std::move(labels);
  // No empty row is left out, so the size holds even without the labels.
  matrix.size_is_stated = true;
  return matrix;
}

}  // namespace graze::formats
