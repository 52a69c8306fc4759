#include "continuation/stepping/follower.hpp"

#include <algorithm>

namespace graze::continuation {

namespace {

// From a start right on a special point, rounding error may show its zero in both directions.
void forget_second_sighting(const std::vector<CurvePoint>& ahead, std::vector<CurvePoint>& back) {
  const auto is_special = [](const CurvePoint& point) { return point.special.has_value(); };
  const auto first = std::ranges::find_if(ahead, is_special);
  const auto second = std::ranges::find_if(back, is_special);
  if (first != ahead.end() && second != back.end() &&
      first->arclength + second->arclength < kStep.shortest_monitored &&
      is_same_located_point(*first, *second))
    second->special.reset();
}

}  // namespace

Path follow(CurveSolver& solver, const Solution& start, const FollowOptions& options) {
  const model::Model& model = solver.engine().model();
  Path path{solver.kind(),
            start.orbit.mesh.span,
            solver.ranges(),
            {start.orbit.parameters.begin(),
             start.orbit.parameters.begin() + std::ssize(model.parameters)},
            {},
            {}};
  path.ends[1] = Stepper(solver, start, options, path.points).run();

  if (path.ends[1].reason == EndReason::closed || !options.both_ways) {
    path.ends[0].reason =
        path.ends[1].reason == EndReason::closed ? EndReason::closed : EndReason::junction;
    return path;
  }

  Solution reversed = start;
  reversed.reverse();
  std::vector<CurvePoint> back;
  path.ends[0] = Stepper(solver, reversed, options, back).run();
  if (path.ends[0].reason == EndReason::closed) {  // The first way gave up outside the windows.
    path.ends[1] = path.ends[0];
    path.points = std::move(back);
    return path;
  }
  forget_second_sighting(path.points, back);
  for (CurvePoint& curve_point : back) curve_point.arclength = -curve_point.arclength;
  if (!back.empty()) {
    path.points.insert(path.points.begin(), std::make_move_iterator(back.rbegin()),
                       std::make_move_iterator(back.rend() - 1));
  }
  return path;
}

}  // namespace graze::continuation
