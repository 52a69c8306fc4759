#include "simulation/motions/history.hpp"

#include <deque>

namespace graze::simulation {
namespace {

// The states at the ends of the last periods, newest first, with the turns up to each.
using Strobe = std::deque<std::pair<State, std::vector<int>>>;

Motion motion_of(const Strobe& strobe, const Extent& extent, const StateSpace& space) {
  constexpr double kRepeats = 1e-3;
  constexpr double kExactly = 1e-7;
  const auto& [state, turns] = strobe.front();
  Motion motion{.points = {state}, .extent = space.wrapped(extent)};
  const std::vector<double> scales = space.scales(extent);
  double nearest = model::kInfinity;
  for (int k = 1; k < std::ssize(strobe) && motion.periods < 0; ++k) {
    const double distance = space.distance(state.data(), strobe[k].first.data(), scales);
    // One that still spirals in comes back nearer after some periods than after fewer.
    if (distance < std::min(kRepeats, kExactly + kRepeats * nearest)) {
      motion.periods = k;
      for (int c = 0; c < space.states(); ++c)
        motion.turns.push_back(turns[c] - strobe[k].second[c]);
    }
    nearest = std::min(nearest, distance);
  }
  return motion;
}

}  // namespace

Breakdown record_history(Integrator& integrator, double value, const State& state,
                         const HistoryPlan& plan, double tolerance,
                         const std::function<bool(double, const State&)>& sample) {
  const double period = integrator.period_at(value);
  Flight flight{value, state};
  std::int64_t done = 0;  // Whole periods.
  int within = 0;         // Samples since.
  Extent so_far;
  const auto plan_leg = [&] {
    const bool recording = done >= plan.skipped;
    const double time = (static_cast<double>(done) + 1.0 * within / plan.samples) * period;
    if ((recording && !sample(time, flight.state)) || done == plan.skipped + plan.periods)
      return false;
    within = recording ? within + 1 : plan.samples;
    flight.stop = kTurn * (1.0 * within / plan.samples);
    return true;
  };
  if (!plan_leg()) return {};
  integrator.fly(flight, tolerance, [&] {
    so_far.include(flight.extent);
    flight.extent = so_far;
    if (within == plan.samples) {
      ++done;
      within = 0;
      flight.phase = 0;
      so_far = {};
    }
    return plan_leg();
  });
  return {flight.trouble, value, (static_cast<double>(done) + flight.phase / kTurn) * period};
}

Breakdown record_sweep(Integrator& integrator, std::span<const double> values, const State& state,
                       std::int64_t periods, double tolerance,
                       const std::function<bool(std::size_t, const Motion&)>& reading) {
  const StateSpace& space = integrator.space();
  const std::int64_t watched = (periods + 3) / 4;
  Flight flight{0, state};
  for (std::size_t k = 0; k < values.size(); ++k) {
    flight.value = values[k];
    flight.mode.reset();
    std::int64_t done = 0;
    std::vector<int> turns;
    Strobe strobe;
    Extent extent;
    integrator.fly(flight, tolerance, [&] {
      flight.phase = 0;
      space.wrap(flight.state, turns);
      if (++done > periods - watched) extent.include(flight.extent);
      if (done >= periods - std::min<std::int64_t>(watched, kSettling.longest_period))
        strobe.emplace_front(flight.state, turns);
      return done < periods;
    });
    if (flight.trouble != Trouble::none) {
      return {flight.trouble, values[k],
              (static_cast<double>(done) + flight.phase / kTurn) * integrator.period_at(values[k])};
    }
    if (!reading(k, motion_of(strobe, extent, space))) break;
  }
  return {};
}

}  // namespace graze::simulation
