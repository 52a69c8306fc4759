#include "formats/matrices/matrix_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace graze::formats {

void check_entry_count(const Place& place, std::int64_t entries) {
  if (entries <= kMostMatrixEntries) return;
  throw InputError(
      place, fmt::format("the matrix has more entries than the limit of {}", kMostMatrixEntries));
}

void check_matrix_size(const Place& place, std::int64_t rows, std::int64_t columns) {
  if (rows < 1 || columns < 1) {
    throw InputError(place, fmt::format("the matrix is empty: {} by {}", rows, columns));
  }
  if (std::max(rows, columns) > kMostMatrixRows) {
    throw InputError(place, fmt::format("the matrix is {} by {}, and the limit is {} each way",
                                        rows, columns, kMostMatrixRows));
  }
}

void check_dense_size(const Place& place, std::int64_t rows, std::int64_t columns) {
  check_matrix_size(place, rows, columns);
  if (rows * columns <= kMostMatrixEntries) return;
  throw InputError(place, fmt::format("a dense matrix of {} by {} has more entries than the limit "
                                      "of {}; save it as a sparse one",
                                      rows, columns, kMostMatrixEntries));
}

void MatrixBuilder::check_finite(const MatrixEntry& entry) const {
  if (std::isfinite(entry.value)) return;
  throw InputError({path_}, fmt::format("the entry in row {}, column {} is {}, not a finite number",
                                        entry.row + 1, entry.column + 1, entry.value));
}

void MatrixBuilder::add(int row, int column, double value) {
  above_ = above_ || row < column;
  below_ = below_ || row > column;
  if (value == 0) return;
  if (std::ssize(entries_) == kMostMatrixEntries)
    check_entry_count({path_}, kMostMatrixEntries + 1);
  check_finite(entries_.emplace_back(MatrixEntry{row, column, value}));
}

SparseMatrix MatrixBuilder::finish(int rows, int columns, Mirror mirror) {
  const auto with_image = [mirror](const MatrixEntry& entry, const auto& use) {
    use(entry);
    if (mirror == Mirror::none || entry.row == entry.column) return;
    use(MatrixEntry{entry.column, entry.row, mirror == Mirror::skew ? -entry.value : entry.value});
  };

  // A counting sort by column, which leaves the rows of most files in order already.
  std::vector<std::int64_t> next(columns + 1);
  for (const MatrixEntry& entry : entries_) {
    with_image(entry, [&](const MatrixEntry& each) { ++next[each.column + 1]; });
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  check_entry_count({path_}, next.back());
  std::vector<MatrixEntry> sorted(next.back());
  for (const MatrixEntry& entry : entries_) {
    with_image(entry, [&](const MatrixEntry& each) { sorted[next[each.column]++] = each; });
  }
  entries_.clear();

  const auto by_row = [](const MatrixEntry& a, const MatrixEntry& b) { return a.row < b.row; };
  auto first = sorted.begin();
  for (int column = 0; column < columns; ++column) {
    const auto end = sorted.begin() + next[column];
    // Stable, so that an entry and its image sum their duplicates in the same order.
    if (!std::is_sorted(first, end, by_row)) std::stable_sort(first, end, by_row);
    first = end;
  }
  sum_duplicates(sorted);
  return {.rows = rows, .columns = columns, .entries = std::move(sorted), .labels = {}};
}

void MatrixBuilder::sum_duplicates(std::vector<MatrixEntry>& sorted) const {
  auto kept = sorted.begin();
  for (auto entry = sorted.begin(); entry != sorted.end();) {
    MatrixEntry sum = *entry;
    while (++entry != sorted.end() && entry->row == sum.row && entry->column == sum.column) {
      sum.value += entry->value;
    }
    check_finite(sum);
    if (sum.value != 0) *kept++ = sum;
  }
  sorted.erase(kept, sorted.end());
}

}  // namespace graze::formats
