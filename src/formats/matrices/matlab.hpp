// MATLAB's .mat files. matio would read them, but Debian's links a second, serial HDF5 into the
// process, beside the parallel one that writes results.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/binary_file.hpp"
#include "formats/matrices/matrix_builder.hpp"

namespace graze::formats {

/// `save -v4`. It has no signature, so `head` is judged by whether it makes sense as a header.
bool is_matlab4(std::string_view head);
SparseMatrix read_matlab4(const BinaryFile& file, const std::string& path, const std::string& name);
/// `save -v6` and `-v7`, Octave's `-v7`, and scipy.io.savemat.
SparseMatrix read_matlab5(const BinaryFile& file, const std::string& path, const std::string& name);
/// `save -v7.3`, which is HDF5.
SparseMatrix read_matlab73(const std::string& path, const std::string& name);

struct MatlabVariable {
  std::string name;
  /// What it is, such as "complex", if it is not a real matrix.
  std::string unfit;
  std::int64_t offset = 0;  ///< In the file.
};

/// The one called `name` or, if that is empty, the only matrix. Refuses one that is unfit.
const MatlabVariable& choose_variable(const std::vector<MatlabVariable>& variables,
                                      const std::string& path, const std::string& name);

[[noreturn]] void refuse_damaged_matlab(const std::string& path, const std::string& sign);

/// Places values that come column after column.
class ColumnFiller {
 public:
  /// A dense matrix. Refuses a size beyond the limits.
  ColumnFiller(const std::string& path, std::int64_t rows, std::int64_t columns);
  /// Compressed columns: the row of each value, and the first value of each column and the end.
  ColumnFiller(const std::string& path, std::int64_t rows, std::vector<int> row_of_value,
               std::vector<int> starts);

  /// How many values there must be.
  [[nodiscard]] std::int64_t count() const { return count_; }
  /// Ignores those beyond `count`, since a sparse matrix may have room to spare.
  void add(std::span<const double> values);
  SparseMatrix finish();

 private:
  std::string path_;
  MatrixBuilder builder_;
  int rows_ = 0;
  int columns_ = 0;
  std::vector<int> row_of_value_;
  std::vector<int> starts_;  // Empty if dense.
  std::int64_t count_ = 0;
  std::int64_t added_ = 0;
  int column_ = 0;
};

}  // namespace graze::formats
