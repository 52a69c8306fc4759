#include <algorithm>

#include "continuation/events/event_changes.hpp"
#include "simulation/motions/sampling.hpp"

namespace graze::continuation {
namespace {

// The events of one span, from the state that the tangent predicts so far on.
std::vector<orbit::Breakpoint> events_beyond(const CurveSolver& solver, const Solution& point,
                                             double from, double way) {
  const orbit::Orbit& orbit = point.orbit;
  const int n = solver.equations().model_states();
  const orbit::Place place = orbit::place_of(mesh_phases(orbit), from);
  const std::vector<double> change = values_at(orbit.mesh, point.motion.data(), n, place);
  const double step = way / point.speed;
  std::vector<double> parameters = orbit.parameters;
  for (int k = 0; k <= solver.leading(); ++k) parameters[solver.free()[k]] += step * point.rate(k);
  Engine& engine = solver.engine();
  const int varied = solver.free().back();
  // Time integration knows only the full forcing.
  if (varied == orbit::forcing_parameter(engine.model())) return {};
  parameters.resize(engine.model().parameters.size());

  const orbit::Mode first = orbit.mesh.segments[segment_at(orbit, from)].mode;
  std::vector<simulation::Flight::Step> steps;
  simulation::Flight flight{.value = parameters[varied],
                            .state = values_at(orbit.mesh, orbit.values.data(), n, place),
                            .phase = from,
                            .stop = from + orbit.mesh.span.length(),
                            .mode = first,
                            .log = &steps};
  for (int c = 0; c < n; ++c) flight.state[c] += step * change[c];
  engine.integrator(parameters, varied, engine.state_space(parameters, {}))
      .fly(flight, kTransition.flight_tolerance, [] { return false; });

  std::vector<orbit::Breakpoint> events;
  if (flight.trouble != simulation::Trouble::none || flight.has_chattered) return events;
  for (const simulation::Flight::Step& event : distinct_events(engine.model(), steps, first))
    events.push_back({event.event, event.phase, event.mode});
  return events;
}

}  // namespace

std::vector<EventChange> with_flown_events(const CurveSolver& solver, const Solution& point,
                                           const std::vector<orbit::Margin>& closing, double way) {
  const std::optional<double> from = quiet_phase(point.orbit, closing);
  if (!from) return {};
  const std::vector<orbit::Breakpoint> events = events_beyond(solver, point, *from, way);
  if (events.empty() || EventList(solver.equations(), point.orbit, *from).has_events(events))
    return {};
  std::vector<EventChange> changes;
  for (int k = 1; k < std::ssize(events); ++k) {
    if (events[k].phase - events[k - 1].phase < kTransition.longest_opening)
      changes.push_back({events, FixedDuration{k - 1, k}});
  }
  changes.push_back({events});
  return changes;
}

}  // namespace graze::continuation
