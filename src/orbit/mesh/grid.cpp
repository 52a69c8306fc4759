#include "orbit/mesh/grid.hpp"

#include <algorithm>
#include <cmath>

#include "expression/simd.hpp"

namespace graze::orbit {

using model::kLanes;
using model::Pack;
using model::packs;

double segment_end(const Orbit& orbit, int segment) {
  return segment + 1 < std::ssize(orbit.starts) ? orbit.starts[segment + 1]
                                                : orbit.starts[0] + orbit.mesh.span.length();
}

int segment_at(const Orbit& orbit, double phase) {
  const auto after = std::upper_bound(orbit.starts.begin() + 1, orbit.starts.end(), phase);
  return static_cast<int>(after - orbit.starts.begin()) - 1;
}

std::vector<double> mesh_phases(const Orbit& orbit) {
  const Mesh& mesh = orbit.mesh;
  std::vector<double> phases(mesh.intervals() + 1, orbit.starts[0] + mesh.span.length());
  for (int k = 0; k < std::ssize(mesh.segments); ++k) {
    const double length = segment_end(orbit, k) - orbit.starts[k];
    for (int j = mesh.segments[k].first; j < mesh.end_of(k); ++j) {
      phases[j] = orbit.starts[k] + mesh.fractions[j] * length;
    }
  }
  return phases;
}

std::vector<double> node_phases(const Orbit& orbit) {
  const GaussScheme& scheme = gauss_scheme(orbit.mesh.degree);
  const int intervals = orbit.mesh.intervals();
  const std::vector<double> points = mesh_phases(orbit);
  std::vector<double> phases(field_size(orbit.mesh));
  for (int i = 0; i <= scheme.degree; ++i) {
    for (int j = 0; j < intervals; ++j) {
      phases[i * intervals + j] = points[j] + scheme.nodes[i] * (points[j + 1] - points[j]);
    }
  }
  return phases;
}

GRAZE_SIMD void differentiate_field(const Mesh& mesh, const double* field, double* slopes) {
  const GaussScheme& scheme = gauss_scheme(mesh.degree);
  const int blocks = mesh.intervals() / kLanes;
  const Pack* values = packs(field);
  for (int b = 0; b < blocks; ++b) {
    for (int i = 0; i <= scheme.degree; ++i) {
      Pack sum{};
      for (int k = 1; k <= scheme.degree; ++k) {
        sum += scheme.slope[i][k] * (values[k * blocks + b] - values[b]);
      }
      packs(slopes)[i * blocks + b] = sum;
    }
  }
}

Place place_of(const std::vector<double>& points, double phase) {
  const auto after = std::upper_bound(points.begin() + 1, points.end() - 1, phase);
  return {static_cast<int>(after - points.begin()) - 1,
          (phase - after[-1]) / (after[0] - after[-1])};
}

std::vector<Place> find_zeros(const Mesh& mesh, const double* field, int order) {
  const GaussScheme& scheme = gauss_scheme(mesh.degree);
  const int intervals = mesh.intervals();
  std::vector<double> slopes(order == 1 ? field_size(mesh) : 0);
  if (order == 1) differentiate_field(mesh, field, slopes.data());
  const double* samples = order == 1 ? slopes.data() : field;

  std::vector<Place> zeros;
  for (int j = 0; j < intervals; ++j) {
    const double last =
        j + 1 < intervals ? samples[j + 1] : polynomial_of(mesh, field, j).at(1)[order];
    bool positive = samples[j] > 0;
    for (int i = 1; i <= scheme.degree + 1; ++i) {
      const bool inside = i <= scheme.degree;
      if (((inside ? samples[i * intervals + j] : last) > 0) == positive) continue;
      positive = !positive;
      const double high = inside ? scheme.nodes[i] : 1;
      zeros.push_back({j, polynomial_of(mesh, field, j).zero(order, scheme.nodes[i - 1], high)});
    }
  }
  return zeros;
}

std::vector<double> values_at(const Mesh& mesh, const double* fields, int count, Place place) {
  const NodeValues basis = gauss_scheme(mesh.degree).basis(place.s);
  std::vector<double> result(count);
  const double* value = fields + place.interval;
  for (double& sum : result) {
    for (int i = 0; i <= mesh.degree; ++i, value += mesh.intervals()) sum += basis[i] * *value;
  }
  return result;
}

std::vector<double> state_at_start(const Orbit& orbit, int segment) {
  std::vector<double> state(orbit.states);
  for (int c = 0; c < orbit.states; ++c)
    state[c] = field_of(orbit, c)[orbit.mesh.segments[segment].first];
  return state;
}

}  // namespace graze::orbit
