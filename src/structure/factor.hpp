// The sparse Cholesky factorisation  P A P' = L L'.
//
// A deflection u has the *energy coordinates* y = L' P u, in which u' A u is the plain square of y.
#pragma once

#include <Eigen/SparseCholesky>
#include <cstdint>

#include "structure/algebra.hpp"

namespace graze::structure {

/// Matrices are symmetric, and given by their lower triangles.
class Factor {
 public:
  /// Orders the rows and counts the factor's entries, but only until they pass `most`.
  Factor(const Sparse& pattern, std::int64_t most);

  [[nodiscard]] std::int64_t entries() const { return entries_; }

  /// Of a matrix within the pattern. False if that is not positive definite.
  bool compute(const Sparse& lower);

  /// The energy coordinates of the static deflection under these forces.
  [[nodiscard]] Vector response_to(const Vector& forces) const;
  [[nodiscard]] Vector deflection(Vector energy) const;

 private:
  using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

  [[nodiscard]] Sparse ordered_upper(const Sparse& lower) const;

  Permutation order_;
  std::int64_t entries_ = 0;
  Eigen::SimplicialLLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>> cholesky_;
};

}  // namespace graze::structure
