// Where Gaussian elimination without pivoting fills in a sparse matrix, whose pattern is taken to
// be symmetric.
#pragma once

#include <set>
#include <vector>

namespace graze::orbit {

struct Fill {
  /// The rows in their order of elimination, by minimum degree. All else counts them in that order.
  std::vector<int> order;
  /// For each pivot, the rising later rows that have an entry in its column, and so in its row.
  std::vector<std::vector<int>> later;
  int count = 0;            ///< Of the factors' entries.
  std::vector<int> number;  ///< [row * size + column]: that of each entry, or -1.

  Fill() = default;
  /// From the other rows that each is coupled to, either way.
  explicit Fill(std::vector<std::set<int>> neighbours);

  [[nodiscard]] int size() const { return static_cast<int>(order.size()); }
  /// The rows that substitution can make nonzero, if only these are at first.
  [[nodiscard]] std::vector<int> reach(std::set<int> rows) const;
};

}  // namespace graze::orbit
