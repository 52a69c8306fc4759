// A structure in a few pseudo-modes: the Ritz vectors of its lowest modes and of some static
// deflections. In them the mass is the identity, and the stiffness of the basis is diagonal.
// This is all that the equations need, and all that passes between ranks.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace graze::structure {

/// A small dense matrix, by columns.
struct Table {
  int rows = 0;
  int columns = 0;
  std::vector<double> values;

  [[nodiscard]] double at(int row, int column) const { return values[column * rows + row]; }
};

/// A term of the stiffness or the damping, without its scale.
struct Projection {
  int term = 0;  ///< Its place in the Problem's list.
  bool symmetric = true;
  Table modal;
  Table at_points;  ///< The term's own entries, if it has none outside the points' rows. Or empty.
};

struct Reduction {
  int modes = 0;  ///< The first pseudo-modes are so many true ones.
  bool complete = false;
  std::vector<double> eigenvalues;  ///< The squares of the angular frequencies, rising.
  double shift = 0;                 ///< Makes them all positive.
  Table points;                     ///< [point, pseudo-mode]
  Table loads;                      ///< [pseudo-mode, load]
  Table shapes;                     ///< [row of the shape, pseudo-mode]
  std::vector<int> pivots;          ///< The pseudo-modes whose places the points take.
  /// The terms that `eigenvalues` do not cover. A first term whose scale varies is in the basis
  /// with the scale 1, and is listed too if the basis has others.
  std::vector<Projection> stiffness;
  std::vector<Projection> damping;
};

struct Reductions {
  Reduction own;
  std::optional<Reduction> finer;  ///< Unless `own` is complete.
  Table overlap;                   ///< The pseudo-modes of `own`, as columns, in those of `finer`.
  int most_modes = 0;
};

std::string to_bytes(const Reductions& reductions);
Reductions reductions_from(const std::string& bytes);

}  // namespace graze::structure
