// Matrices and vectors from the files that numerical and finite-element programs write.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace graze::formats {

/// The most rows, and the most columns.
inline constexpr std::int64_t kMostMatrixRows = 1'000'000;
/// Both triangles count, and so do the zeros of a dense matrix.
inline constexpr std::int64_t kMostMatrixEntries = 100'000'000;

/// Rows and columns are counted from 0.
struct MatrixEntry {
  int row = 0;
  int column = 0;
  double value = 0;

  bool operator==(const MatrixEntry&) const = default;
};

/// What a row of a finite-element export stands for.
struct RowLabel {
  long long node = 0;  ///< Negative for Abaqus's internal nodes.
  int direction = 0;   ///< 1 to 3 are displacements, and 4 to 6 rotations.

  bool operator==(const RowLabel&) const = default;
};

struct SparseMatrix {
  int rows = 0;
  int columns = 0;
  /// Both triangles, sorted by column and then by row. Duplicates are summed, and none is zero.
  std::vector<MatrixEntry> entries;
  /// Empty, or one for each row. Abaqus leaves out rows without entries, such as the rotations of a
  /// lumped mass matrix, so its matrices must be matched by label and not by row.
  std::vector<RowLabel> labels;
  /// False where the size is only the largest index seen, so that rows of zeros may be missing.
  bool size_is_stated = true;
};

/// Reads Matrix Market, delimited text, triplets, MATLAB's files, and the exports of CalculiX and
/// Abaqus. `variable` chooses within a MATLAB file. Throws InputError.
SparseMatrix read_matrix_file(const std::string& path, const std::string& variable = "");

}  // namespace graze::formats
