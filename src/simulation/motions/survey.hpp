// Finds what becomes of many starts, at many values of the varied parameter.
//
// Few motions are followed until they have settled. One that nearly repeats is handed to Newton's
// method, and any that comes near the stable orbit so found is dropped. Of those that go on looking
// alike, one is followed for all, and is judged by its largest Lyapunov exponent. If it settles
// after all, the others go on by themselves.
#pragma once

#include <vector>

#include "simulation/integrator.hpp"
#include "simulation/motions/motion.hpp"

namespace graze::simulation {

/// The fates of a start, other than the index of a motion.
inline constexpr int kUnsettled = -1;
inline constexpr int kLawless = -2;   ///< The model's law gives it no unique motion.
inline constexpr int kInWall = -3;    ///< Of a cell of a plane that lies beyond a barrier.
inline constexpr int kForeseen = -4;  ///< Only where its place foresees orbits.

struct Start {
  int place = 0;
  State state;  ///< At the phase 0.
};

struct Place {
  double value = 0;  ///< Of the varied parameter.
  std::vector<Motion> motions = {};
  int longest_transient = 0;  ///< Of the starts that came to a stable orbit or escaped, in periods.
  /// Roughly the states of stable orbits of one period that need not be found again. A start that
  /// ends on one is dropped, which saves Newton's method.
  States foreseen = {};
};

struct Patience {
  double work =
      model::kInfinity;        ///< Of the integrator, after which a small model begins no start.
  bool periodic_only = false;  ///< Any other motion is soon left unsettled.
  bool finely = false;  ///< Where it matters what each start ends on, and not only what there is.
};

/// Returns the fates of the starts, which are begun in their order for as long as patience lasts.
/// Adds the motions that are new to their places. A stable orbit may be found that no start ends
/// on.
std::vector<int> settle(Integrator& integrator, std::vector<Place>& places,
                        const std::vector<Start>& starts, Patience patience = {});

}  // namespace graze::simulation
