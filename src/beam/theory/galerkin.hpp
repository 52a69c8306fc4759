// The beam equation projected on N shape functions:  M a'' + C a' + K a + d v0'' = 0,  where v0 is
// the clamp's displacement.
//
// The first function is the free static shape, so N = 1 is the one-mode model. The others have a
// Legendre polynomial as their curvature, in turn beyond the mass and before it, and none on the
// other side. A mode is smooth on either side of the mass, so the frequencies converge faster than
// any power of N. The curvatures are orthogonal, which makes K and C diagonal.
#pragma once

#include <vector>

#include "beam/theory/rig.hpp"

namespace graze::beam {

using Matrix = std::vector<std::vector<double>>;

/// Enough shape functions to give the first two frequencies to rounding error.
inline constexpr int kConvergedShapeCount = 24;

struct Galerkin {
  Matrix mass;
  Matrix damping;  ///< Empty if the rig gives no damping.
  Matrix stiffness;
  std::vector<double> forcing;
  std::vector<double> frequencies;  ///< In hertz, undamped, lowest first.
};

Galerkin galerkin(const Rig& rig, int shape_count);

}  // namespace graze::beam
