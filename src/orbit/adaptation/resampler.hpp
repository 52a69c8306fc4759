#pragma once

#include <vector>

#include "orbit/adaptation/mesh_design.hpp"
#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {

/// Carries an orbit, and directions at it, to another mesh by barycentric Lagrange interpolation.
/// That mesh may start at another phase or cover another span: beyond its own span the orbit
/// continues by periodicity or symmetry.
class Resampler {
 public:
  /// `equations` are those of `from`. Both must outlive this.
  Resampler(Equations& equations, const Orbit& from, Frame frame);

  /// The orbit on the new mesh.
  [[nodiscard]] const Orbit& orbit() const { return to_; }

  [[nodiscard]] bool keeps_segments() const { return has_breakpoints(from_, breakpoints_of(to_)); }

  /// The direction's node values on the new mesh. Its border is kept if the breakpoints are the
  /// same, and otherwise has zero for each start.
  [[nodiscard]] Vector carry(const Vector& direction) const;

 private:
  void interpolate(const double* from, double* to) const;
  template <model::VectorPath>
  void find_basis(const double* places);
  template <model::VectorPath>
  void combine(const double* from, double* to) const;

  const Orbit& from_;
  Orbit to_;
  // For each new node: the old interval that it lies in, the whole spans from there to it, and at
  // [old node * nodes + new node] the weights of that interval's values.
  model::Array<int> sources_;
  model::Array<int> laps_;
  model::Buffer basis_;
  // From the end of the span to its start: an orthogonal matrix. Empty if no node has laps.
  std::vector<double> wrap_;
};

/// Sets the modes of an unsmoothed frame's segments: as the breakpoints give them, or else by the
/// side of each surface on which `orbit` lies in the middle of the segment.
void assign_modes(Equations& equations, const Orbit& orbit,
                  const std::vector<Breakpoint>& breakpoints, Frame& frame);

/// The same orbit over twice its span, on two copies of its mesh.
Orbit over_twice_the_span(Equations& equations, const Orbit& orbit);

}  // namespace graze::orbit
