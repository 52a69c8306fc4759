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
  const Range& leading = solver.ranges().back();
  const auto visit_inner = [&](double mark) {
    if (mark != leading.low && mark != leading.high) visit(solver.leading(), mark);
  };
  for (const double mark : leading.marks) visit_inner(mark);
  for (const double mark : marks) {
    if (!leading.is_marked(mark)) visit_inner(mark);
  }
}

// Gives each its arclength from the start of the step, and sorts by that.
void put_in_order(const CurveSolver& solver, const Step& step, std::vector<Event>& events) {
  if (events.empty()) return;
  const orbit::Vector origin = orbit::flatten(step.from.orbit, solver.free());
  const auto offset = [&](const Solution& point) {
    orbit::Vector difference = orbit::flatten(point.orbit, solver.free());
    for (std::size_t k = 0; k < origin.size(); ++k) difference[k] -= origin[k];
    return difference;
  };
  const orbit::Vector chord = offset(step.to);
  const double unit = step.distance() / step.to.metric.dot(chord, chord);
  for (Event& event : events) {
    event.curve_point.arclength = unit * step.to.metric.dot(chord, offset(event.point));
  }
  std::stable_sort(events.begin(), events.end(), [](const Event& a, const Event& b) {
    return a.curve_point.arclength < b.curve_point.arclength;
  });
}

}  // namespace

CurvePoint point_at_end(const CurveSolver& solver, const Solution& point,
                        std::span<const double> marks) {
  int sense = 0;
  for_each_mark(solver, marks, [&](int k, double value) {
    if (point.orbit.parameters[solver.free()[k]] == value) sense = point.rate(k) > 0 ? 1 : -1;
  });
  CurvePoint curve_point = make_curve_point(solver, point, sense != 0);
  curve_point.sense = sense;
  return curve_point;
}

std::optional<std::vector<CurvePoint>> points_within_step(CurveSolver& solver, const Step& step,
                                                          std::vector<Event> events,
                                                          std::span<const double> marks) {
  // Between its turns the leading parameter is monotonic, so it passes each value at most once.
  put_in_order(solver, step, events);
  std::vector<Event> passed;
  bool failed = false;
  for (std::size_t piece = 0; piece <= events.size(); ++piece) {
    const Solution& a = piece == 0 ? step.from : events[piece - 1].point;
    const Solution& b = piece == events.size() ? step.to : events[piece].point;
    for_each_mark(solver, marks, [&](int k, double value) {
      const int index = solver.free()[k];
      if (failed || (a.orbit.parameters[index] - value) * (b.orbit.parameters[index] - value) >= 0)
        return;
      const std::optional<Solution> point = locate_value(solver, a, b, k, value);
      failed = !point;
      if (failed) return;
      const auto better = point->worst_coarseness > 1
                              ? solver.correct_and_adapt(point->orbit, FixedParameter{k})
                              : std::nullopt;
      passed.push_back({*point, make_curve_point(solver, better ? *better : *point, true)});
      passed.back().curve_point.sense = b.orbit.parameters[index] > value ? 1 : -1;
    });
  }
  if (failed) return std::nullopt;

  std::move(passed.begin(), passed.end(), std::back_inserter(events));
  put_in_order(solver, step, events);
  std::vector<CurvePoint> points;
  points.reserve(events.size());
  for (Event& event : events) points.push_back(std::move(event.curve_point));
  return points;
}

std::vector<CurvePoint> points_beside(CurveSolver& solver, const Solution& side,
                                      const Solution& other, const std::vector<double>& from,
                                      const std::vector<double>& to,
                                      std::span<const double> marks) {
  std::vector<CurvePoint> points;
  for_each_mark(solver, marks, [&](int k, double value) {
    const int index = solver.free()[k];
    if (k < solver.first_given() || (from[index] - value) * (to[index] - value) >= 0) return;
    for (const Solution* near : {&side, &other}) {
      orbit::Orbit guess = near->orbit;
      guess.parameters[index] = value;
      const std::optional<Solution> point = solver.correct(std::move(guess), FixedParameter{k});
      if (!point) continue;
      points.emplace_back(make_curve_point(solver, *point, true)).sense =
          to[index] > value ? 1 : -1;
      return;
    }
  });
  return points;
}

}  // namespace graze::continuation
