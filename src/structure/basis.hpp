// The pseudo-modes for a number of true modes, by the method of Rayleigh and Ritz.
//
// Their span has the lowest free modes and the static deflections under the forces that can act
// (residual flexibility, as in Rubin's method). So the static response is exact, and the span grows
// with the number of modes.
#pragma once

#include <vector>

#include "structure/pencil.hpp"

namespace graze::structure {

struct StaticVector {
  Vector energy;        ///< Of length 1.
  int least_modes = 0;  ///< It joins the bases with so many.
};

/// For each point and load, and for each further term: a force at each of its rows if they are
/// few, or else its forces in the lowest modes.
std::vector<StaticVector> static_vectors(const Assembly& assembly, Pencil& pencil);

struct Basis {
  Matrix energy;    ///< Orthonormal columns.
  Vector inertias;  ///< Falling.
  Matrix shapes;    ///< The deflections, each of mass 1.
  std::vector<double> eigenvalues;
};

/// The spectrum must have found the modes. Throws Fault where a motion without mass matters.
Basis ritz_basis(const Assembly& assembly, Pencil& pencil, const std::vector<StaticVector>& statics,
                 int modes);

/// Each column's size for a term, such that rounding in u_i' T u_j goes with the product of two.
Vector sizes_in(const FurtherTerm& term, const Matrix& deflections);

}  // namespace graze::structure
