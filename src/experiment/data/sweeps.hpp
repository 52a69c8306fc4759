// Finds the sweeps among rows in file order, and their jumps. It knows nothing of the model.
//
// A sweep is a run of rows along which the varied parameter keeps one direction and the settings
// drift at most. A jump is a step of a response that neither side leads up to. The steepest
// continuous response, at a cusp, goes as a cube root, and no step of that is more than 5.3 times
// both its neighbours. Less will do where a sweep in the other direction shows hysteresis. A phase
// shows no jumps, since it also turns by pi within one step across a sharp resonance.
#pragma once

#include <span>
#include <vector>

#include "experiment/data/quantities.hpp"

namespace graze::experiment {

/// Its rows are indices of points.
struct Sweep {
  int first = 0;
  int last = 0;
  double noise = 0;  ///< The scatter of its rows about a smooth curve, as a distance.
};

struct Jump {
  int before = 0;  ///< The last row on the branch that the sweep left.
  int after = 0;   ///< The first on the other. Any between them are outliers, or had not settled.
  int sweep = 0;
};

struct Sweeps {
  std::vector<Sweep> sweeps;
  std::vector<Jump> jumps;
};

/// `counts` are the points of each file.
Sweeps find_sweeps(std::span<const Measurement> points, const std::vector<int>& counts,
                   const Space& space);

}  // namespace graze::experiment
