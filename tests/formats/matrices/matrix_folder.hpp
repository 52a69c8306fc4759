#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "formats/matrices/matrix_file.hpp"
#include "support/refusal.hpp"
#include "support/scratch_folder.hpp"

namespace graze::formats {

using DenseRows = std::vector<std::vector<double>>;

/// Also checks what every SparseMatrix promises.
inline DenseRows dense_rows(const SparseMatrix& matrix) {
  DenseRows rows(matrix.rows, std::vector<double>(matrix.columns));
  std::pair last(-1, -1);
  for (const auto& [row, column, value] : matrix.entries) {
    EXPECT_NE(value, 0);
    EXPECT_LT(last, std::pair(column, row));
    last = {column, row};
    rows.at(row).at(column) = value;
  }
  return rows;
}

struct MatrixFolder : support::ScratchFolder {
  SparseMatrix read(const std::string& bytes, const std::string& variable = "") {
    save(folder / name, bytes);
    return read_matrix_file(folder / name, variable);
  }
  DenseRows rows_of(const std::string& bytes, const std::string& variable = "") {
    return dense_rows(read(bytes, variable));
  }
  std::string fault_of(const std::string& bytes, const std::string& variable = "") {
    return support::refusal([&] { read(bytes, variable); });
  }
  /// Each file with a part of its message.
  void expect_faults(const std::vector<std::pair<std::string, std::string>>& cases) {
    for (const auto& [bytes, message] : cases) {
      EXPECT_THAT(fault_of(bytes), testing::HasSubstr(message)) << bytes;
    }
  }

  std::string name = "k";
};

}  // namespace graze::formats
