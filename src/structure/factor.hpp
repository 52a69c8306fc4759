// The sparse Cholesky factorisation  P A P' = L L',  in supernodes (Ng and Peyton).
//
// A deflection u has the *energy coordinates* y = L' P u, in which u' A u is the plain square of y.
//
// P is Eigen's approximate minimum degree. Neighbouring columns of L with nearly the same rows are
// kept as one dense panel, so that the work is in Eigen's dense products. Its own sparse Cholesky
// goes column by column, which for a solid takes several times as long and half as much memory
// again.
#pragma once

#include <cstdint>
#include <vector>

#include "structure/algebra.hpp"

namespace graze::structure {

/// Matrices are symmetric, and given by their lower triangles.
class Factor {
 public:
  /// Orders the rows and counts the factor's entries, but only until they pass `most`. Nothing else
  /// may be called then.
  Factor(const Sparse& pattern, std::int64_t most);

  [[nodiscard]] std::int64_t entries() const { return entries_; }

  /// Of a matrix within the pattern. False if that is not positive definite.
  bool compute(const Sparse& lower);

  /// The energy coordinates of the static deflection under these forces.
  [[nodiscard]] Vector response_to(const Vector& forces) const;
  [[nodiscard]] Vector deflection(Vector energy) const;

 private:
  struct Panel {
    int first = 0;  // Column.
    int width = 0;
    std::vector<int> rows = {};  // Rising, from the panel's own columns on.
    Matrix values = {};

    [[nodiscard]] Index below() const { return std::ssize(rows) - width; }
  };

  void form_panels(const std::vector<int>& parents, const std::vector<int>& counts);
  void find_rows(const Sparse& upper);
  void fill(const Sparse& lower);
  void update_later(const Panel& done);

  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order_;
  std::int64_t entries_ = 0;
  std::vector<Panel> panels_;
  std::vector<int> panel_of_;  // Each column's.
};

}  // namespace graze::structure
