// Identities between expressions under a shift of the phase.
//
// Comparing floating-point values would miss a stop at x = 1000, or a term that is small at the
// points tried. So both sides are evaluated exactly, modulo a large prime, at a seeded random point
// (the Schwartz-Zippel test). Each function becomes a hash that shares only its symmetry. Equal
// results then mean, but for a chance of about 1e-15, an identity for all states and parameters.
// Identities that rest on anything else, such as sin^2 + cos^2 = 1, are not seen: in doubt, false.
//
// A shift is seen through sin, cos or tan of sums and constant multiples of the phase.
#pragma once

#include "model/model.hpp"

namespace graze::model {

/// Whether `expression` is unchanged when the phase advances by 2 pi.
bool is_periodic(const Expr& expression);

/// Whether f(-x, phase + pi) = -f(x, phase), both smoothed and exact.
bool has_odd_symmetry(const Model& model);

/// Where a surface lies under that symmetry.
struct SurfaceImage {
  int surface = 0;
  bool opposite = false;  ///< That switch is on where this one is off.
};
/// For each switch and barrier. One that has no image stands for itself.
std::vector<SurfaceImage> mirror_images(const Model& model);

/// Whether f(-x, phase) = -f(x, phase), as under purely parametric forcing.
bool has_point_symmetry(const Model& model);

}  // namespace graze::model
