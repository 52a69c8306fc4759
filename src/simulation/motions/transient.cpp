#include "simulation/motions/transient.hpp"

#include <limits>

#include "simulation/motions/sampling.hpp"

namespace graze::simulation {
namespace {

// Relative to each state's size. Newton's method converges from further than these.
constexpr double kRepeats = 2e-3;
constexpr double kNearlyRepeats = 25 * kRepeats;
constexpr int kMostPeriods = 240;  // A damping ratio of 0.005 needs about so many.
constexpr double kMostWork = 4e6;  // About half a second, which only stiff systems reach.

std::vector<Flight> flights_from(double value, const States& states) {
  std::vector<Flight> flights;
  for (const State& state : states) flights.push_back({.value = value, .state = state});
  return flights;
}

// A motion's states at the start of each of its last periods, and at their end.
struct Lap {
  States points;
  Extent extent;

  [[nodiscard]] double distance(const StateSpace& space, const State& other) const {
    std::vector<double> sizes(space.states());
    for (int c = 0; c < space.states(); ++c)
      sizes[c] = std::max(extent.peak(c), kIntegrator.floor * space.sizes[c]);
    space.system->share_sizes(sizes);
    return space.distance(points[0].data(), other.data(), sizes);
  }
};

}  // namespace

std::vector<orbit::Orbit> settled_motions(Integrator& integrator, double value,
                                          const States& states, int periods, int degree) {
  const StateSpace& space = integrator.space();
  const double last_work = integrator.work() + kMostWork;
  std::vector<Flight> flights = flights_from(value, states);
  std::vector<Lap> laps;
  for (const State& state : states) laps.push_back({{state}, {}});
  std::vector<int> ages(states.size());
  std::vector<int> turns;
  integrator.fly(flights, kSettling.tolerance, [&](int k, Flight& flight) {
    flight.phase = 0;
    space.wrap(flight.state, turns);
    laps[k].points.push_back(flight.state);
    laps[k].extent.include(flight.extent);
    if (++ages[k] % periods != 0) return true;
    if (ages[k] >= kMostPeriods || integrator.work() > last_work ||
        laps[k].distance(space, flight.state) < kRepeats)
      return false;
    laps[k] = {{flight.state}, {}};
    flight.has_chattered = false;
    return true;
  });

  std::vector<orbit::Orbit> found;
  States taken;
  for (std::size_t k = 0; k < laps.size(); ++k) {
    if (flights[k].trouble != Trouble::none || flights[k].has_chattered) continue;
    const Lap& lap = laps[k];
    const auto is_near = [&](const State& other) {
      return lap.distance(space, other) < kNearlyRepeats;
    };
    int least = 1;
    while (least <= periods && (periods % least != 0 || !is_near(lap.points[least]))) ++least;
    if ((least > periods && laps.size() > 1) || std::ranges::any_of(taken, is_near)) continue;
    least = std::min(least, periods);
    taken.insert(taken.end(), lap.points.begin(), lap.points.begin() + least);
    if (auto sampled = sampled_orbit(integrator, value, lap.points[0], least, degree))
      found.push_back(std::move(*sampled));
  }
  return found;
}

Flight first_periods(Integrator& integrator, double value, const State& state) {
  constexpr int kPeriods = 16;
  Flight flight{value, state};
  int age = 0;
  integrator.fly(flight, kSettling.tolerance, [&] {
    flight.phase = 0;
    if (++age == kPeriods / 2) flight.has_chattered = false;
    return age < kPeriods;
  });
  return flight;
}

bool draws_in(Integrator& integrator, double value, const States& states,
              const std::vector<double>& bounds) {
  // Under very light damping they do not get there in time, but every state is seen to shrink.
  constexpr double kShrunk = 0.98;
  constexpr int kWatched = kMostPeriods / 4;
  const int n = integrator.space().states();
  const double last_work = integrator.work() + kMostWork;
  std::vector<Flight> flights = flights_from(value, states);
  std::vector<Extent> early(states.size());
  std::vector<Extent> late(states.size());
  std::vector<int> ages(states.size());
  std::size_t drawn_in = 0;
  integrator.fly(flights, kSettling.tolerance, [&](int k, Flight& flight) {
    flight.phase = 0;
    if (++ages[k] <= kWatched) early[k].include(flight.extent);
    if (ages[k] > kMostPeriods - kWatched) late[k].include(flight.extent);
    bool arrives = true;
    for (int c = 0; c < n; ++c) {
      arrives =
          arrives && (flight.extent.peak(c) < bounds[c] ||
                      (ages[k] == kMostPeriods && late[k].peak(c) < kShrunk * early[k].peak(c)));
    }
    drawn_in += arrives ? 1 : 0;
    return !arrives && ages[k] < kMostPeriods && integrator.work() < last_work;
  });
  return drawn_in == states.size();
}

}  // namespace graze::simulation
