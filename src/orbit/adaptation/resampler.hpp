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
  struct Source {
    int interval = 0;
    int laps = 0;  // Whole spans from there to the new node.
    NodeValues basis;
  };
  void interpolate(const double* from, double* to) const;

  const Orbit& from_;
  Orbit to_;
  std::vector<Source> sources_;  // For each new node.
  std::vector<double> wrap_;     // From the end of the span to its start: an orthogonal matrix.
};

/// Sets the modes of an unsmoothed frame's segments: as the breakpoints give them, or else by the
/// side of each surface on which `orbit` lies in the middle of the segment.
void assign_modes(Equations& equations, const Orbit& orbit,
                  const std::vector<Breakpoint>& breakpoints, Frame& frame);

/// The same orbit over twice its span, on two copies of its mesh.
Orbit over_twice_the_span(Equations& equations, const Orbit& orbit);

}  // namespace graze::orbit
