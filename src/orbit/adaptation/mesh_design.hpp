// Chooses the number and the places of the mesh intervals, by de Boor's equidistribution.
//
// The wanted interval length h(phase) is the smaller of two. One comes from the errors on the last
// mesh. The other knows the switches: the logistic function has poles at a level of +-i pi, so at a
// distance d from a layer of width w an interval may be about sqrt((pi w)^2 + d^2) long. The second
// sees a layer that falls between the nodes, which the first cannot.
#pragma once

#include <vector>

#include "orbit/adaptation/breakpoints.hpp"
#include "orbit/adaptation/encounters.hpp"

namespace graze::orbit {

/// A mesh with the phases of its segments.
struct Frame {
  Mesh mesh;
  std::vector<double> starts;
};

class MeshDesigner {
 public:
  /// `coarseness` is for the intervals of `orbit`. An `exact` orbit has no layers.
  MeshDesigner(const Orbit& orbit, const model::Buffer& coarseness,
               const std::vector<Encounter>& encounters, bool exact, double tolerance);

  /// The orbit's own mesh, by both measures: it is good enough up to 1.
  [[nodiscard]] double worst_coarseness() const;

  /// The orbit's mesh with the intervals that are too coarse cut in two. Unlike `design` it takes
  /// no points away, so repeating it must end, even where the orbit is not smooth.
  [[nodiscard]] Frame refine() const;

  /// A mesh for the same orbit over `span`, with segments that start at the breakpoints. Its number
  /// of intervals is a multiple of kLanes. The segments' modes are left to the caller.
  [[nodiscard]] Frame design(const std::vector<Breakpoint>& breakpoints, Span span) const;

 private:
  struct Layer {
    double phase = 0;
    double width = 0;
    double reach = 0;
  };
  class SizeFunction;

  [[nodiscard]] double coarseness_of(int interval) const;
  [[nodiscard]] double length_near(const Layer& layer, double distance) const;

  const Orbit& orbit_;
  const model::Buffer& coarseness_;
  model::Buffer points_;
  model::Array<Layer> layers_;
  double grading_ = 0;
};

/// One segment, without an event, of equal intervals, from phase 0.
Frame uniform_frame(Span span, int degree, int intervals);

/// The orbit's mesh with every interval cut in two.
Frame halved_frame(const Orbit& orbit);

}  // namespace graze::orbit
