#include "orbit/mesh/outputs.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

std::pair<double, double> extremes(const Mesh& mesh, const double* field, bool jumps) {
  // An extremum may be a corner at a mesh point.
  auto [lowest, highest] = std::ranges::minmax(std::span(field, mesh.intervals()));
  model::Array<Place> places = find_zeros(mesh, field, 1);
  for (int k = 0; jumps && k < std::ssize(mesh.segments); ++k)
    places.push_back({mesh.end_of(k) - 1, 1});
  for (const Place& place : places) {
    const double value = polynomial_of(mesh, field, place.interval).at(place.s)[0];
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  return {lowest, highest};
}

}  // namespace

double amplitude_of(const model::Model& model, const Orbit& orbit) {
  const Mesh& mesh = orbit.mesh;
  const bool jumps = model.has_barriers();
  if (const double speed = mesh.span.advance(0) / mesh.span.length(); speed != 0) {
    model::Buffer lead = node_phases(orbit);
    for (std::size_t k = 0; k < lead.size(); ++k) lead[k] = orbit.values[k] - speed * lead[k];
    const auto [lowest, highest] = extremes(mesh, lead.data(), jumps);
    return (highest - lowest) / 2;
  }
  const auto [lowest, highest] = extremes(mesh, field_of(orbit, 0), jumps);
  if (model.is_angle(0) && !mesh.span.half) return peak_of_angle(lowest, highest);
  return std::max(std::abs(lowest), std::abs(highest));
}

double peak_of_angle(double lowest, double highest) {
  return (highest - lowest) / 2 +
         std::abs(std::remainder((lowest + highest) / 2, 2 * std::numbers::pi));
}

}  // namespace graze::orbit
