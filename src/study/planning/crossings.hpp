// Checks loci and sections against each other. Wherever a locus crosses a section, the section must
// have that special point; and each special point of a section must lie on a locus.
#pragma once

#include <vector>

#include "study/curve_registry.hpp"

namespace graze::study {

/// Where a locus passes a slot: somewhere between two of its points.
struct Crossing {
  Job repair;  ///< It would locate the crossing, and trace the branch through it.
  continuation::Fingerprint before;
  continuation::Fingerprint after;
  double reach = 0;  ///< How far the locus may be from the chord between the two.
};

/// `slots` must be in order of value.
std::vector<Crossing> crossings_of(const RegisteredCurve& locus, const std::vector<Slot>& slots);

/// Pairs the crossings of one slot with its special points that are on no locus yet, nearest first.
/// Those points are then on a locus, and those crossings are removed. `coordinate` is the slot's
/// value over the width of the loci's range.
void pair_up(std::vector<Crossing>& crossings, std::vector<RegisteredCurve>& branches,
             double coordinate);

/// Whether the locus is of this kind of point, and runs through it.
bool passes(const RegisteredCurve& locus, const LocatedPoint& point);

}  // namespace graze::study
