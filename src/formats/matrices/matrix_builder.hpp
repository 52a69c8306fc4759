#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "formats/input_error.hpp"
#include "formats/matrices/matrix_file.hpp"

namespace graze::formats {

/// What the entries off the diagonal imply on its other side.
enum class Mirror : std::uint8_t { none, symmetric, skew };

/// Refuses more entries than the limit.
void check_entry_count(const Place& place, std::int64_t entries);
/// Refuses a stated size that is empty or beyond the limit.
void check_matrix_size(const Place& place, std::int64_t rows, std::int64_t columns);
/// The same for a matrix of which every entry is stored.
void check_dense_size(const Place& place, std::int64_t rows, std::int64_t columns);

/// Collects entries in any order, and puts them in that of a SparseMatrix.
class MatrixBuilder {
 public:
  explicit MatrixBuilder(std::string path) : path_(std::move(path)) {}

  /// Counted from 0. Refuses a value that is not finite.
  void add(int row, int column, double value);
  /// Whether entries, be they zeros, were added both above and below the diagonal.
  [[nodiscard]] bool has_both_triangles() const { return above_ && below_; }
  /// For a reader that learns only at the end how its rows are numbered.
  std::deque<MatrixEntry>& entries() { return entries_; }

  /// Every entry must lie within the size.
  SparseMatrix finish(int rows, int columns, Mirror mirror = Mirror::none);

 private:
  void sum_duplicates(std::vector<MatrixEntry>& sorted) const;
  void check_finite(const MatrixEntry& entry) const;

  std::string path_;
  std::deque<MatrixEntry> entries_;  // Unlike a vector, it grows without a second copy.
  bool above_ = false;
  bool below_ = false;
};

}  // namespace graze::formats
