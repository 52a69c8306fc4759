#include "orbit/mesh/grid.hpp"

#include <algorithm>
#include <cmath>

namespace graze::orbit {

double segment_end(const Orbit& orbit, int segment) {
  return segment + 1 < std::ssize(orbit.starts) ? orbit.starts[segment + 1]
                                                : orbit.starts[0] + orbit.mesh.span.length();
}

int segment_at(const Orbit& orbit, double phase) {
  const auto after = std::upper_bound(orbit.starts.begin() + 1, orbit.starts.end(), phase);
  return static_cast<int>(after - orbit.starts.begin()) - 1;
}

model::Buffer mesh_phases(const Orbit& orbit) {
  const Mesh& mesh = orbit.mesh;
  model::Buffer phases(mesh.intervals() + 1, orbit.starts[0] + mesh.span.length());
  for (int k = 0; k < std::ssize(mesh.segments); ++k) {
    const double length = segment_end(orbit, k) - orbit.starts[k];
    for (int j = mesh.segments[k].first; j < mesh.end_of(k); ++j) {
      phases[j] = orbit.starts[k] + mesh.fractions[j] * length;
    }
  }
  return phases;
}

model::Buffer node_phases(const Orbit& orbit) {
  model::Buffer phases(field_size(orbit.mesh));
  GRAZE_ON_PATH(place_nodes, orbit.mesh, mesh_phases(orbit).data(), phases.data());
  return phases;
}

void ModeFields::spread(const Mesh& mesh, int surfaces, int nodes) {
  first_hold_ = static_cast<std::size_t>(surfaces) * nodes * mesh.intervals();
  values_.resize(2 * first_hold_);
  auto out = values_.begin();
  for (const auto flag : {&Mode::is_on, &Mode::is_held}) {
    for (int row = 0; row < surfaces * nodes; ++row) {
      for (int k = 0; k < std::ssize(mesh.segments); ++k) {
        const Segment& segment = mesh.segments[k];
        out = std::fill_n(out, mesh.end_of(k) - segment.first,
                          (segment.mode.*flag)(row / nodes) ? 1.0 : 0.0);
      }
    }
  }
}

Place place_of(const model::Buffer& points, double phase) {
  const auto after = std::upper_bound(points.begin() + 1, points.end() - 1, phase);
  return {static_cast<int>(after - points.begin()) - 1,
          (phase - after[-1]) / (after[0] - after[-1])};
}

model::Array<Place> find_zeros(const Mesh& mesh, const double* field, int order, bool jumps) {
  const GaussScheme& scheme = mesh.scheme();
  const int intervals = mesh.intervals();
  model::Buffer work(intervals + order * field_size(mesh));
  double* counts = work.data();
  if (order == 1) GRAZE_ON_PATH(differentiate, mesh, field, counts + intervals);
  const double* samples = order == 1 ? counts + intervals : field;
  GRAZE_ON_PATH(count_positive, mesh, samples, counts);

  const NodeValues& to_end = order == 1 ? scheme.slope_at_end : scheme.at_end;
  const auto at_end = [&](int j) {
    double sum = 0;
    for (int i = 1; i <= scheme.degree; ++i)
      sum += to_end[i] * (field[i * intervals + j] - field[j]);
    return sum + (order == 1 ? 0 : field[j]);
  };

  model::Array<Place> zeros;
  for (int j = 0, segment = 0; j < intervals; ++j) {
    const bool ends = j + 1 == (jumps ? mesh.end_of(segment) : intervals);
    segment += ends ? 1 : 0;
    const double last = ends ? at_end(j) : samples[j + 1];
    if (counts[j] == (last > 0 ? scheme.degree + 1 : 0)) continue;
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
  const NodeValues basis = mesh.scheme().basis(place.s);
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

std::vector<double> state_on_arrival(const Orbit& orbit, int segment) {
  const Mesh& mesh = orbit.mesh;
  const int before = (segment > 0 ? mesh.segments[segment].first : mesh.intervals()) - 1;
  std::vector<double> state = values_at(mesh, orbit.values.data(), orbit.states, {before, 1});
  for (int c = 0; c < orbit.states && segment == 0; ++c)
    state[c] = (mesh.span.half ? -state[c] : state[c]) - mesh.span.advance(c);
  return state;
}

}  // namespace graze::orbit
