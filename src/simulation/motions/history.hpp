// A single motion, as an experiment would record it.
#pragma once

#include <functional>
#include <span>

#include "simulation/integrator.hpp"
#include "simulation/motions/motion.hpp"

namespace graze::simulation {

/// Where a record ends before its time.
struct Breakdown {
  Trouble trouble = Trouble::none;
  double value = 0;  ///< Of the varied parameter.
  double time = 0;   ///< Since that took this value.
};

struct HistoryPlan {
  std::int64_t skipped = 0;  ///< Forcing periods before the first sample.
  std::int64_t periods = 0;
  int samples = 0;  ///< In each period.
};

/// From `state` at t = 0. `sample` is given each time and state, and returns whether to go on.
Breakdown record_history(Integrator& integrator, double value, const State& state,
                         const HistoryPlan& plan, double tolerance,
                         const std::function<bool(double, const State&)>& sample);

/// A stepped sweep: the varied parameter takes each of the values for so many periods, and the
/// state and the phase carry over. `reading` is given the index of each value and the motion in the
/// last quarter of its periods, whose kind is not judged, and returns whether to go on.
Breakdown record_sweep(Integrator& integrator, std::span<const double> values, const State& state,
                       std::int64_t periods, double tolerance,
                       const std::function<bool(std::size_t, const Motion&)>& reading);

}  // namespace graze::simulation
