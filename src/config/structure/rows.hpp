// The rows that a structure's matrices share, and what a study file says of them. All of this
// throws InputError.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "config/structure/matrix_source.hpp"

namespace graze::config {

class StructureRows {
 public:
  /// Those of one matrix, which messages call `name`.
  StructureRows(const formats::SparseMatrix& matrix, std::string name);

  [[nodiscard]] int size() const { return size_; }
  /// Takes the labels of a matrix of this size, if there are none yet.
  void adopt_labels(const formats::SparseMatrix& matrix);

  /// Gives a square matrix these rows, if it only lacks some that are empty.
  void fit(formats::SparseMatrix& matrix, const MatrixSource& source) const;
  [[nodiscard]] std::vector<double> read_vector(MatrixSource& source) const;

  /// From 0, of a number from 1 or of {node, direction}.
  [[nodiscard]] int row_in(const YamlNode& node) const;
  /// 1 in the rows of the direction that the node names.
  [[nodiscard]] std::vector<double> ones_along(const YamlNode& direction) const;
  /// All if they are at most `most`, or else an even sample of those in the direction of `row`.
  [[nodiscard]] std::vector<int> sample_like(int row, int most) const;

 private:
  [[nodiscard]] std::vector<int> places_of(const formats::SparseMatrix& matrix,
                                           const MatrixSource& source) const;
  void require_labels(const YamlNode& node, std::string_view remedy) const;

  int size_;
  std::string name_;
  std::vector<formats::RowLabel> labels_;
  std::map<std::pair<long long, int>, int> by_label_;
};

}  // namespace graze::config
