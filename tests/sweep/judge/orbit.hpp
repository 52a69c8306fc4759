// Periodic orbits as multiple shooting sees them, and what one pass round an orbit shows.
#pragma once

#include <algorithm>
#include <functional>
#include <numbers>

#include "algebra.hpp"

namespace judge {

// The states at equally spaced phases, which are the same for all the orbits of a case.
struct Orbit {
  Model model;
  Matrix nodes;  // one in each column
  int periods = 1;

  int count() const { return static_cast<int>(nodes.cols()); }
  double phase(int node) const {
    // Not 0, where a lightly damped response has its peak and may just touch a surface.
    constexpr double kFirstPhase = 0.3217;
    return kFirstPhase + 2 * std::numbers::pi * periods * node / count();
  }
  // What errors in the states are relative to.
  double size() const {
    return std::max(nodes.cwiseAbs().maxCoeff(), model.has_contacts() ? 1 : 1e-3);
  }
  std::optional<Flight> fly_from(int node, Parameter free, double tolerance) const {
    return fly(model, free, nodes.col(node), phase(node), phase(node + 1), tolerance);
  }
};

struct Examination {
  double mismatch;  // the worst miss of the next node, over the size and the segment's growth
  double graze;     // the least distance of a turning point from a surface, over the size
  double rounding;  // the error that rounding puts into a multiplier near the unit circle
  Multipliers multipliers;   // with 0 for the 1 of each free offset
  Multipliers of_half = {};  // of the map over half the period and a mirroring
  Events events = {};

  double radius() const { return std::abs(multipliers[0]); }
  int count_outside() const {
    return static_cast<int>(
        std::ranges::count_if(multipliers, [](auto mu) { return std::abs(mu) > 1; }));
  }
};

std::optional<Examination> examine(const Orbit& orbit, double tolerance, bool with_half = false);

// A property of an orbit, with a bound on its error.
struct Estimate {
  double value = NAN, error = INFINITY;
};

// The orbit examined closely, and again with errors put in that are several times those allowed to
// graze. Near grazing these change the multipliers so much that nothing is decided.
class CloseLook {
 public:
  explicit CloseLook(const Orbit& orbit);
  Estimate estimate(const std::function<double(const Examination&)>& property) const;

 private:
  std::vector<Examination> examinations_;  // the orbit's own first; empty if any failed
};

// The nodes of the orbit shifted by whole periods, and on request those of its mirror images.
std::vector<Matrix> images(const Orbit& orbit, bool mirrored);

// Whether the nodes at this value of the parameter lie by the chord between two orbits, as near as
// a curve through those two would.
bool by_chord(const Matrix& nodes, double value, const Orbit& from, const Orbit& to,
              Parameter parameter, double window_width);

}  // namespace judge
