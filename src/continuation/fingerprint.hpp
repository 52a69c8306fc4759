#pragma once

#include <vector>

namespace graze::continuation {

/// A few numbers that tell orbits apart, whatever their meshes: for each state, its root mean
/// square and its cosine and sine components at the forcing frequency. An orbit has the same ones
/// as its mirror image, and as itself shifted by a forcing period. An angle x has those of sin x,
/// with the root mean square of 2 sin(x / 2), so that whole turns do not count.
struct Fingerprint {
  std::vector<double> coordinates;  ///< The free parameters, over the widths of their windows.
  std::vector<double> features;     ///< Three for each state.
};

/// From `point` to the straight piece between `a` and `b`, in the coordinates that `point` has.
/// Features count relative to the size of their state. The orbits x and -x count as one.
double distance_to_chord(const Fingerprint& point, const Fingerprint& a, const Fingerprint& b);

/// From a point to a segment, given the products of their offset and its chord.
double distance_to_segment(double offset_squared, double product, double chord_squared);

/// Whether two located points are one.
bool is_same_point(const Fingerprint& a, const Fingerprint& b);

}  // namespace graze::continuation
