// Newton's method on the period map, for motions that nearly repeat. Its derivative in each of the
// SlowDirections is a flight with its own variation, so many guesses are improved abreast.
#pragma once

#include <optional>
#include <vector>

#include "simulation/integrator.hpp"
#include "simulation/motions/motion.hpp"

namespace graze::simulation {

struct Guess {
  double value = 0;  ///< Of the varied parameter.
  State state;       ///< At the phase 0.
  int periods = 1;
  Extent extent;
};

/// For each guess the stable orbit near it, if there is one, with its least period. All that are
/// still open are given up when the integrator's work reaches `last_work`.
std::vector<std::optional<Motion>> shoot(Integrator& integrator, std::vector<Guess> guesses,
                                         double last_work = model::kInfinity);

}  // namespace graze::simulation
