#pragma once

#include <random>

#include "simulation/motions/low_modes.hpp"
#include "simulation/motions/motion.hpp"
#include "study/search/atlas.hpp"

namespace graze::study {

/// The k-th of a sequence that fills [0, 1) evenly, however soon it is stopped.
inline double golden_share(std::int64_t k) {
  return std::fmod(0.5 + static_cast<double>(k) * (std::numbers::phi - 1), 1.0);
}

/// Random initial states, whose sizes come from the model and from the motions that are known.
class StartScatter {
 public:
  /// `space` must outlive it.
  StartScatter(const simulation::StateSpace& space, const Listed& listed,
               simulation::LowModes low_modes = {});

  /// Later starts reach beyond this motion too.
  void allow_for(const simulation::Motion& motion);
  /// About rest. `share` places it on a logarithmic scale from the nearest to the furthest.
  simulation::State draw(double share);
  /// By up to this share of its own distance from rest.
  simulation::State disturb(const simulation::State& state, double share);

 private:
  const simulation::StateSpace& space_;
  simulation::LowModes low_modes_;
  std::vector<double> sizes_;
  std::mt19937 random_;  // NOLINT(cert-msc32-c): a task must give the same outcome every time
};

}  // namespace graze::study
