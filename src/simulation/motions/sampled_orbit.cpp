#include <algorithm>
#include <cmath>

#include "orbit/mesh/grid.hpp"
#include "simulation/motions/sampling.hpp"

namespace graze::simulation {
namespace {

using orbit::EventKind;
using Steps = std::vector<Flight::Step>;

constexpr int kStepsInInterval = 4;
constexpr double kShortestInterval = 1e-7;  // Of the span.
constexpr double kSameInstant = 1e-9;

bool is_event(const Flight::Step& step) { return step.event.kind != EventKind::none; }

// The phases of the mesh points strictly between two others.
void add_points(const Steps& steps, double from, double to, double shortest,
                std::vector<double>& points) {
  int since_point = 0;
  for (auto step = std::ranges::upper_bound(steps, from, {}, &Flight::Step::phase);
       step != steps.end() && step->phase < to; ++step) {
    const bool event_follows = step + 1 != steps.end() && is_event(step[1]);
    if (!is_event(*step) && (++since_point < kStepsInInterval || event_follows)) continue;
    if (step->phase > points.back() + shortest && step->phase < to - shortest)
      points.push_back(step->phase);
    since_point = 0;
  }
}

// A whole number of packs, from the orbit's starts and its span.
void fit_mesh(const Steps& steps, orbit::Orbit& orbit) {
  orbit::Mesh& mesh = orbit.mesh;
  std::vector<double> points;
  for (int k = 0; k < std::ssize(orbit.starts); ++k) {
    points.push_back(orbit.starts[k]);
    add_points(steps, orbit.starts[k], segment_end(orbit, k),
               kShortestInterval * mesh.span.length(), points);
  }
  points.push_back(orbit.starts[0] + mesh.span.length());
  while (points.size() % model::kLanes != 1) {
    std::size_t longest = 1;
    for (std::size_t k = 2; k < points.size(); ++k) {
      if (points[k] - points[k - 1] > points[longest] - points[longest - 1]) longest = k;
    }
    points.insert(points.begin() + longest, (points[longest - 1] + points[longest]) / 2);
  }
  for (const double point : std::span(points).first(points.size() - 1)) {
    const int k = segment_at(orbit, point);
    if (point == orbit.starts[k]) mesh.segments[k].first = mesh.intervals();
    mesh.fractions.push_back((point - orbit.starts[k]) / (segment_end(orbit, k) - orbit.starts[k]));
  }
}

// The events of one span, from the middle of the longest quiet stretch. So
// none is counted twice or not at all, if the motion only nearly repeats.
Steps events_of_one_span(const model::Model& model, const Steps& steps, orbit::Mode first,
                         double span) {
  Steps events = distinct_events(model, steps, first);
  double from = 0;
  double longest = 0;
  for (std::size_t k = 1; k < events.size() && events[k - 1].phase < span; ++k) {
    if (events[k].phase - events[k - 1].phase > longest)
      from = (events[k].phase + events[k - 1].phase) / 2;
    longest = std::max(longest, events[k].phase - events[k - 1].phase);
  }
  if (!events.empty() && events.back().phase < span) return {};  // None of them repeats.
  std::erase_if(events, [&](const Flight::Step& event) {
    return event.phase < from || event.phase >= from + span;
  });
  return events;
}

// Flies along one segment, from node to node.
bool fill_segment(Integrator& integrator, Flight flight, int segment, const model::Buffer& phases,
                  orbit::Orbit& orbit) {
  const orbit::Mesh& mesh = orbit.mesh;
  const Extent extent = flight.extent;
  const int nodes = mesh.degree + 1;
  const int end = mesh.end_of(segment) * nodes;
  int done = mesh.segments[segment].first * nodes;
  const auto node = [&] { return done % nodes * mesh.intervals() + done / nodes; };
  const auto take_sample = [&] {
    for (int c = 0; c < orbit.states; ++c)
      orbit.values[c * phases.size() + node()] = flight.state[c];
    if (++done < end) flight.stop = phases[node()];
    flight.extent = extent;
    return done < end;
  };
  take_sample();
  integrator.fly(flight, kSettling.fine_tolerance, take_sample);
  return done == end;
}

}  // namespace

Steps distinct_events(const model::Model& model, const Steps& steps, orbit::Mode first) {
  Steps events;
  orbit::Mode before = first;
  for (const Flight::Step& step : steps) {
    if (!is_event(step)) continue;
    const bool impact =
        model.switches[step.event.surface].is_wall() && step.event.kind == EventKind::crossing;
    if (std::exchange(before, step.mode) == step.mode && !impact) continue;
    if (events.empty() || step.phase - events.back().phase > kSameInstant) {
      events.push_back(step);
      continue;
    }
    orbit::SegmentEvent event = events.back().event;
    if (event.surface != step.event.surface && event.kind == EventKind::crossing &&
        step.event.kind == event.kind)
      event.together |= orbit::Mode::bit(step.event.surface);
    events.back() = step;
    events.back().event = event;
  }
  return events;
}

std::optional<orbit::Orbit> sampled_orbit(Integrator& integrator, double value, const State& state,
                                          int periods, int degree) {
  const model::Model& model = integrator.model();
  const int n = integrator.space().states();
  orbit::Orbit sampled{{{periods, false}, degree, {orbit::Segment{}}, {}},
                       n,
                       {},
                       {0},
                       integrator.parameters_at(value)};
  orbit::Mesh& mesh = sampled.mesh;
  const double span = mesh.span.length();
  Steps steps;
  Flight scout{.value = value, .state = state, .stop = span};
  std::vector<Flight> flights = {scout};
  scout.log = &steps;
  const auto fly = [&] {
    integrator.fly(scout, kSettling.fine_tolerance, [] { return false; });
    return scout.trouble == Trouble::none;
  };
  if (!fly()) return std::nullopt;
  const Extent extent = flights[0].extent = scout.extent;
  std::vector<int> turns(n);
  for (const int c : model.angles)
    turns[c] = static_cast<int>(std::lround((scout.state[c] - state[c]) / kTurn));
  if (std::ranges::count(turns, 0) < n) mesh.span.turns = turns;

  const auto is_held = [](const Flight::Step& step) { return step.mode.holds() != 0; };
  if (!integrator.only_crosses() || std::ranges::any_of(steps, is_held)) {
    scout.stop = 3 * span;
    if (!fly()) return std::nullopt;
    // The first mode is not logged, and no mode is this one.
    const Steps events = events_of_one_span(model, steps, orbit::Mode(1, 1), span);
    mesh.segments[0].mode = scout.mode.value();
    if (std::ranges::any_of(events,
                            [](const Flight::Step& event) { return event.phase > kSameInstant; })) {
      mesh.segments.clear();
      sampled.starts.clear();
      flights.clear();
      for (const Flight::Step& event : events) {
        mesh.segments.push_back({event.event, 0, event.mode});
        sampled.starts.push_back(event.phase);
        flights.push_back({.value = value,
                           .state = event.state,
                           .phase = event.phase,
                           .extent = extent,
                           .mode = event.mode,
                           .slack = event.slack});
      }
    }
  }
  fit_mesh(steps, sampled);
  const model::Buffer phases = node_phases(sampled);
  sampled.values.resize(phases.size() * n);
  for (int k = 0; k < std::ssize(flights); ++k) {
    if (!fill_segment(integrator, flights[k], k, phases, sampled)) return std::nullopt;
  }
  return sampled;
}

}  // namespace graze::simulation
