// The audit of all the branches of one section together, from their summaries.
//
// Where all motions are drawn into a bounded region, the indices sign det(I - P) of the orbits of
// one period sum to +1 (Levinson's formula, from Brouwer's degree). Any other sum means that an
// orbit is missing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/curve_registry.hpp"

namespace graze::study {

/// A part of the window in which an orbit of one period is, or may be, missing.
struct Lack {
  double low = 0;
  double high = 0;
  bool empty = false;  ///< It has no orbit at all. Otherwise the indices do not sum to 1.

  [[nodiscard]] bool holds(double value) const { return value >= low && value <= high; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
};

/// The widest first. `paired` is whether orbits may have images that their stretches do not count.
std::vector<Lack> lacks_of(const std::vector<RegisteredCurve>& branches, const Window& vary,
                           bool paired);

bool joins_a_listed_point(const std::vector<RegisteredCurve>& branches,
                          const LocatedPoint& junction, double within);

/// The junctions of side branches at which no other branch lists a point.
std::vector<LocatedPoint> loose_junctions(const std::vector<RegisteredCurve>& branches);

/// For each of the branches, its special points that an earlier one has too, as both have a branch
/// point at which they cross.
std::vector<std::vector<OrbitIndex>> repeated_points(const std::vector<RegisteredCurve>& branches);

/// What to tell the user, if a smoothed switch is not thin in the section with these parameters.
std::optional<std::string> thick_smoothing(const std::vector<RegisteredCurve>& branches,
                                           const Study& study,
                                           const std::vector<double>& parameters);

}  // namespace graze::study
