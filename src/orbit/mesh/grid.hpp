// Where the nodes of an orbit lie, and what can be read from values on them. A "field" is one
// quantity at all nodes, laid out like one state of Orbit::values.
#pragma once

#include <vector>

#include "expression/tape.hpp"
#include "expression/vector_path.hpp"
#include "orbit/mesh/gauss.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

/// The number of values in a field.
inline int field_size(const Mesh& mesh) { return (mesh.degree + 1) * mesh.intervals(); }

inline const double* field_of(const Orbit& orbit, int state) {
  return orbit.values.data() + static_cast<std::ptrdiff_t>(state) * field_size(orbit.mesh);
}

/// The phase at which a segment ends.
double segment_end(const Orbit& orbit, int segment);
/// The segment that holds a phase within the span.
int segment_at(const Orbit& orbit, double phase);

/// The phases of the mesh points, with the end of the span as the last.
model::Buffer mesh_phases(const Orbit& orbit);
/// The field of the nodes' phases.
model::Buffer node_phases(const Orbit& orbit);

/// The segments' modes at so many nodes of each interval, as a tape reads them.
class ModeFields {
 public:
  void spread(const Mesh& mesh, int surfaces, int nodes);
  /// `batch` with these modes.
  [[nodiscard]] model::Batch in(model::Batch batch) const {
    batch.modes = values_.data();
    batch.holds = values_.data() + first_hold_;
    return batch;
  }

 private:
  model::Buffer values_;  // [(surface * nodes + node) * intervals + interval], and the holds alike.
  std::size_t first_hold_ = 0;
};

/// The variables at one point.
inline model::Node node_at(const std::vector<double>& state, double phase, Mode mode,
                           const std::vector<double>& parameters) {
  return {state.data(), phase, mode.bits(), parameters.data(), mode.holds()};
}

/// A place on the mesh.
struct Place {
  int interval = 0;
  double s = 0;  ///< Within the interval, in [0, 1].
};

/// The place of a phase within the span, from the `mesh_phases`.
Place place_of(const model::Buffer& points, double phase);

/// The places where a field is zero (order 0) or stationary (order 1), in order of phase. If
/// it `jumps` from one segment to the next, a change of sign there does not count.
model::Array<Place> find_zeros(const Mesh& mesh, const double* field, int order,
                               bool jumps = false);

inline Polynomial polynomial_of(const Mesh& mesh, const double* field, int interval) {
  return {mesh.scheme(), field + interval, mesh.intervals()};
}

/// The values at one place of `count` consecutive fields.
std::vector<double> values_at(const Mesh& mesh, const double* fields, int count, Place place);

/// The state at the start of a segment.
std::vector<double> state_at_start(const Orbit& orbit, int segment);

/// That at the end of the segment before, carried round the span if this is the first.
std::vector<double> state_on_arrival(const Orbit& orbit, int segment);

// The kernels of the functions above.

/// From the `mesh_phases` to the `node_phases`.
template <model::VectorPath>
void place_nodes(const Mesh& mesh, const double* points, double* phases);
/// Writes the derivative of a field by each interval's own coordinate in [0, 1].
template <model::VectorPath>
void differentiate(const Mesh& mesh, const double* field, double* slopes);
/// For each interval, at how many of its nodes a field is positive.
template <model::VectorPath>
void count_positive(const Mesh& mesh, const double* field, double* counts);

}  // namespace graze::orbit
