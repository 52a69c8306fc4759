// The beam equation projected on shape functions that suit a point force at the stops, in the units
// of the one-mode model:  M a'' + 2 xi K a' + K a = d I Omega^2 cos(Omega t) + the stops' force.
//
// The basis is Craig and Bampton's. The first two functions span the static shapes under forces at
// the mass and at the stop, so the free shape and the contact shape are both exact. The others are
// the lowest modes of the beam held at those two places. So a_1 is the mass's displacement over
// Delta, and a_2 the displacement at the stops over their gap. A single function is the free shape,
// for which the two are equal.
#pragma once

#include <span>
#include <vector>

#include "beam/theory/galerkin.hpp"
#include "beam/theory/rig.hpp"

namespace graze::beam {

inline constexpr int kMostShapes = 32;

struct Substructure {
  Matrix mass;
  Matrix stiffness;
  std::vector<double> forcing;
  Matrix deflections;  ///< [place][function], over Delta.
};

/// `places` are distances from the clamp, in metres.
Substructure substructure(const Rig& rig, int shape_count, std::span<const double> places);

}  // namespace graze::beam
