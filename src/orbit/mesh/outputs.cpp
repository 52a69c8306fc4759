#include "orbit/mesh/outputs.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

double peak(const Orbit& orbit, const double* field) {
  double largest = 0;
  // A maximum may be a corner at a mesh point.
  for (int j = 0; j < orbit.mesh.intervals(); ++j) largest = std::max(largest, std::abs(field[j]));
  for (const Place& place : find_zeros(orbit.mesh, field, 1)) {
    const double value = polynomial_of(orbit.mesh, field, place.interval).at(place.s)[0];
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace

Outputs outputs_of(const Orbit& orbit) { return {peak(orbit, field_of(orbit, 0))}; }

}  // namespace graze::orbit
