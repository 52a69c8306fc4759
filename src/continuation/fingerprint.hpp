#pragma once

#include <vector>

namespace graze::continuation {

/// A few numbers that tell orbits apart, whatever their meshes: for each state, its root mean
/// square and its cosine and sine components at the forcing frequency. An orbit has the same ones
/// as its mirror image, and as itself shifted by a forcing period.
struct Fingerprint {
  std::vector<double> coordinates;  ///< The free parameters, over the widths of their windows.
  std::vector<double> features;     ///< Three for each state.
};

/// From `point` to the straight piece between `a` and `b`, in the coordinates that `point` has.
/// Features count relative to the size of their state. The orbits x and -x count as one.
double distance_to_chord(const Fingerprint& point, const Fingerprint& a, const Fingerprint& b);

/// Whether two located points are one.
bool is_same_point(const Fingerprint& a, const Fingerprint& b);

}  // namespace graze::continuation
