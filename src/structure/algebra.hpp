// Eigen's types, which stay inside this layer.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include "structure/reduction.hpp"

namespace graze::structure {

using Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double>;

inline Matrix matrix_of(const Table& table) {
  return Eigen::Map<const Matrix>(table.values.data(), table.rows, table.columns);
}

inline Table table_of(const Matrix& matrix) {
  return {static_cast<int>(matrix.rows()),
          static_cast<int>(matrix.cols()),
          {matrix.data(), matrix.data() + matrix.size()}};
}

inline Vector vector_of(const std::vector<double>& values) {
  return Eigen::Map<const Vector>(values.data(), std::ssize(values));
}

/// With exact zeros for the entries that are no greater than their `noise`.
inline Matrix without_noise(const Matrix& matrix, const Matrix& noise) {
  return (matrix.array().abs() > noise.array()).select(matrix, 0);
}

/// Orthonormal vectors, by Gram and Schmidt's method done twice.
class Span {
 public:
  /// Unless no more than `least` of it lies outside the span.
  bool add(Vector unit, double least) {
    for (int pass = 0; pass < 2; ++pass) {
      for (const Vector& known : vectors_) unit -= known.dot(unit) * known;
    }
    if (!(unit.norm() > least)) return false;
    vectors_.emplace_back(unit.normalized());
    return true;
  }

  [[nodiscard]] Matrix columns() const {
    Matrix all(vectors_[0].size(), std::ssize(vectors_));
    for (Index k = 0; k < all.cols(); ++k) all.col(k) = vectors_[k];
    return all;
  }

 private:
  std::vector<Vector> vectors_;
};

}  // namespace graze::structure
