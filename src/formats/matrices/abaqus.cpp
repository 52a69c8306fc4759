#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>

#include "formats/matrices/field_reader.hpp"
#include "formats/matrices/matrix_builder.hpp"
#include "formats/matrices/text_formats.hpp"

namespace graze::formats {
namespace {

/// Numbers the labels as they come, and at the end in the order of their nodes and directions.
class AbaqusRows {
 public:
  AbaqusRows(const LineReader& lines, const FieldReader& fields) : lines_(lines), fields_(fields) {}

  int row_of(std::string_view node_field, std::string_view direction_field) {
    const std::int64_t node = fields_.whole(node_field, "node");
    const std::int64_t direction = fields_.whole(direction_field, "direction");
    constexpr std::int64_t kLargest = std::numeric_limits<int>::max();
    if (node == 0 || direction == 0) {
      lines_.fail(
          "nodes and directions must be counted from 1, and this file seems to be counted "
          "from 0");
    }
    if (node < -kLargest || node > kLargest || direction < 0 || direction > kLargest) {
      lines_.fail(fmt::format("node {}, direction {} is out of range", node, direction));
    }
    const Key key{node < 0, static_cast<int>(std::abs(node)), static_cast<int>(direction)};
    const int row = rows_.try_emplace(key, size()).first->second;
    if (row == kMostMatrixRows) {
      lines_.fail(fmt::format("there are more rows than the limit of {}", kMostMatrixRows));
    }
    return row;
  }

  [[nodiscard]] int size() const { return static_cast<int>(rows_.size()); }

  /// Gives the entries their final rows and, unless they are a vector's, columns.
  std::vector<RowLabel> renumber(std::deque<MatrixEntry>& entries, bool is_vector) const {
    std::vector<int> final_row(rows_.size());
    std::vector<RowLabel> labels;
    for (const auto& [key, row] : rows_) {
      const auto& [internal, node, direction] = key;
      final_row[row] = static_cast<int>(labels.size());
      labels.push_back({internal ? -node : node, direction});
    }
    for (MatrixEntry& entry : entries) {
      entry.row = final_row[entry.row];
      if (!is_vector) entry.column = final_row[entry.column];
    }
    return labels;
  }

 private:
  /// Whether the node is internal, so that those come last; its number; the direction.
  using Key = std::tuple<bool, int, int>;

  const LineReader& lines_;
  const FieldReader& fields_;
  std::map<Key, int> rows_;
};

/// Whether any entry has its image listed too. One triangle cannot be told by the order of the
/// labels, since Abaqus may put internal nodes anywhere in its own.
bool lists_an_image(const SparseMatrix& matrix) {
  const auto place = [](const MatrixEntry& entry) { return std::pair(entry.column, entry.row); };
  return std::ranges::any_of(matrix.entries, [&](const MatrixEntry& entry) {
    return entry.row > entry.column &&
           std::ranges::binary_search(matrix.entries, std::pair(entry.row, entry.column), {},
                                      place);
  });
}

}  // namespace

SparseMatrix read_abaqus_matrix(LineReader& lines, char delimiter) {
  FieldReader fields(lines, delimiter);
  AbaqusRows rows(lines, fields);
  MatrixBuilder builder(lines.path());
  while (lines.next()) {
    const auto entry = fields.split(5, "a node, a direction, a node, a direction and a value");
    const int row = rows.row_of(entry[0], entry[1]);
    const int column = rows.row_of(entry[2], entry[3]);
    builder.add(row, column, fields.value(entry[4]));
  }
  fields.finish();
  std::vector<RowLabel> labels = rows.renumber(builder.entries(), false);
  SparseMatrix matrix = builder.finish(rows.size(), rows.size());
  if (!lists_an_image(matrix)) {
    builder.entries().assign(matrix.entries.begin(), matrix.entries.end());
    matrix = {};
    matrix = builder.finish(rows.size(), rows.size(), Mirror::symmetric);
  }
  matrix.labels = std::move(labels);
  matrix.size_is_stated = false;
  return matrix;
}

SparseMatrix read_abaqus_load(LineReader& lines, char delimiter) {
  FieldReader fields(lines, delimiter);
  AbaqusRows rows(lines, fields);
  MatrixBuilder builder(lines.path());
  while (lines.next()) {
    if (trimmed(lines.line()).starts_with('*')) {
      lines.fail("a second load starts here; keep one real load case in each file");
    }
    const auto entry = fields.split(3, "a node, a direction and a value");
    const int row = rows.row_of(entry[0], entry[1]);
    builder.add(row, 0, fields.value(entry[2]));
  }
  fields.finish();
  std::vector<RowLabel> labels = rows.renumber(builder.entries(), true);
  SparseMatrix vector = builder.finish(rows.size(), 1);
  vector.labels = std::move(labels);
  vector.size_is_stated = false;
  return vector;
}

}  // namespace graze::formats
