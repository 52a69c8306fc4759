#include "continuation/events/marks.hpp"

#include <algorithm>

#include "continuation/events/locator.hpp"

namespace graze::continuation {
namespace {

template <class Visit>
void for_each_mark(const CurveSolver& solver, std::span<const double> marks, const Visit& visit) {
  for (int k = 0; k <= solver.leading(); ++k) {
    if (!solver.ranges()[k].cuts) continue;
    visit(k, solver.ranges()[k].low);
    visit(k, solver.ranges()[k].high);
  }
  for (const double mark : marks) {
    if (mark != solver.ranges().back().low && mark != solver.ranges().back().high) {
      visit(solver.leading(), mark);
    }
  }
}

// Gives each its arclength from the start of the step, and sorts by that.
void put_in_order(const CurveSolver& solver, const Step& step, std::vector<Sighting>& sightings) {
  if (sightings.empty()) return;
  const orbit::Vector origin = orbit::flatten(step.from.orbit, solver.free());
  const auto offset = [&](const Point& point) {
    orbit::Vector difference = orbit::flatten(point.orbit, solver.free());
    for (std::size_t k = 0; k < origin.size(); ++k) difference[k] -= origin[k];
    return difference;
  };
  const orbit::Vector chord = offset(step.to);
  const double unit = step.distance() / step.to.metric.dot(chord, chord);
  for (Sighting& sighting : sightings) {
    sighting.station.arclength = unit * step.to.metric.dot(chord, offset(sighting.point));
  }
  std::stable_sort(sightings.begin(), sightings.end(), [](const Sighting& a, const Sighting& b) {
    return a.station.arclength < b.station.arclength;
  });
}

}  // namespace

bool is_on_mark(const CurveSolver& solver, const Point& point, std::span<const double> marks) {
  bool found = false;
  for_each_mark(solver, marks, [&](int k, double value) {
    found = found || point.orbit.parameters[solver.free()[k]] == value;
  });
  return found;
}

std::optional<std::vector<Station>> waypoints(CurveSolver& solver, const Step& step,
                                              std::vector<Sighting> sightings,
                                              std::span<const double> marks) {
  // Between its turns the leading parameter is monotonic, so it passes each value at most once.
  put_in_order(solver, step, sightings);
  std::vector<Sighting> passed;
  bool failed = false;
  for (std::size_t piece = 0; piece <= sightings.size(); ++piece) {
    const Point& a = piece == 0 ? step.from : sightings[piece - 1].point;
    const Point& b = piece == sightings.size() ? step.to : sightings[piece].point;
    for_each_mark(solver, marks, [&](int k, double value) {
      const int index = solver.free()[k];
      if (failed || (a.orbit.parameters[index] - value) * (b.orbit.parameters[index] - value) >= 0)
        return;
      const std::optional<Point> point = locate_value(solver, a, b, k, value);
      failed = !point;
      if (failed) return;
      const auto better = point->worst_coarseness > 1
                              ? solver.settle(point->orbit, FixedParameter{k})
                              : std::nullopt;
      passed.push_back({*point, make_station(solver, better ? *better : *point, true)});
    });
  }
  if (failed) return std::nullopt;

  std::move(passed.begin(), passed.end(), std::back_inserter(sightings));
  put_in_order(solver, step, sightings);
  std::vector<Station> stations;
  stations.reserve(sightings.size());
  for (Sighting& sighting : sightings) stations.push_back(std::move(sighting.station));
  return stations;
}

}  // namespace graze::continuation
