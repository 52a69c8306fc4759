// A Problem's matrices, checked and sorted into those that make the basis and the further ones.
#pragma once

#include <vector>

#include "structure/algebra.hpp"
#include "structure/problem.hpp"

namespace graze::structure {

/// A term that the basis does not make diagonal, without its scale.
struct FurtherTerm {
  Fault::Part part = Fault::Part::stiffness;
  int term = 0;
  bool symmetric = true;
  Sparse matrix;
  std::vector<int> rows;  ///< Those whose row or column has an entry.
};

struct Assembly {
  /// Lower triangles, with the constant scales applied. Fixed rows have no mass.
  Sparse mass;
  Sparse stiffness;
  std::vector<FurtherTerm> further;
  std::vector<int> points;
  Matrix loads;  ///< One in each column.
  std::vector<int> shape_rows;
};

/// Frees each of the problem's matrices once it is converted. Throws Fault.
Assembly assemble(Problem problem);

}  // namespace graze::structure
