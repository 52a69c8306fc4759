// Solves (s I - A) x = b for many matrices abreast, which have their zeros in the same places.
//
// The order of elimination and its fill are worked out once, by minimum degree in Markowitz's form.
// So a band, or an arrow, costs in proportion to its size. All pivots are on the diagonal, where a
// large s makes them safe. One that vanishes gives a solution that is not finite.
#pragma once

#include <span>
#include <vector>

#include "expression/tape.hpp"

namespace graze::simulation {

struct MatrixEntry {
  int row = 0;
  int column = 0;
};

class SparseLu {
 public:
  /// `pattern` has the entries of A that are not always zero.
  SparseLu(int size, std::span<const MatrixEntry> pattern);

  /// `entries` are in the order of the pattern. `lanes` is a multiple of kLanes.
  void factor(int lanes, const double* shifts, std::span<const model::Column> entries);
  /// In place: x[row * lanes + lane].
  void solve(double* x) const;
  /// Whether det(I - A / s) > 0. If not, A has a real eigenvalue beyond s.
  [[nodiscard]] bool keeps_orientation(int lane) const { return orientations_[lane] > 0; }

  /// The products in one solution, and in one factorisation.
  [[nodiscard]] int entries() const { return static_cast<int>(slots_.size()); }
  [[nodiscard]] int products() const { return static_cast<int>(products_.size()); }

 private:
  // Doolittle's scheme: an entry of L or U is that of the matrix, less products of earlier ones.
  struct Slot {
    int column = 0;
    int source = -1;  // In the pattern, unless it is fill.
    int pivot = 0;    // The slot on the diagonal in its column.
    int products_end = 0;
  };
  struct Product {
    int lower;
    int upper;
  };
  // Its slots. The diagonal one holds the pivot's reciprocal.
  struct Row {
    int index = 0;
    int first = 0;
    int diagonal = 0;
    int end = 0;
  };

  template <model::VectorPath>
  void eliminate(const double* shifts, const model::Column* entries);
  template <model::VectorPath>
  void substitute(double* x) const;

  std::vector<Row> rows_;  // In the order of elimination.
  std::vector<Slot> slots_;
  std::vector<Product> products_;
  int lanes_ = 0;
  model::Buffer factors_;  // [slot * lanes + lane]
  model::Buffer orientations_;
};

}  // namespace graze::simulation
