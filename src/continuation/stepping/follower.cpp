#include "continuation/stepping/follower.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "continuation/stepping/stepper.hpp"

namespace graze::continuation {

CurveEnd early_end(EndReason reason, const std::string& position, const std::string& detail) {
  const auto why = [&]() -> std::string {
    switch (reason) {
      case EndReason::no_start:
        if (!detail.empty()) return detail;
        return "no first orbit was found. Give an initial state with `start`, or move an end of "
               "the window to where the response is small";
      case EndReason::step_limit:
        return "it took the most steps allowed. Raise `max_steps`, or narrow the window";
      case EndReason::mesh_limit:
        return "the orbit needs more mesh intervals than are allowed. Loosen `tolerance`, or keep "
               "the window away from where the system is stiff or the forcing very slow";
      case EndReason::unbounded:
        return "the orbit grows without bound. Add damping, or keep the window away from here";
      case EndReason::sliding:
        return "beyond it the orbit would slide along a switching surface, which is outside the "
               "method. Use a finite log10_p";
      case EndReason::internal_error:
        return fmt::format("{}. Check any PETSc options; otherwise this is a fault in graze",
                           detail);
      default:
        return "the corrector failed even at the shortest step. Check that the equations are "
               "smooth and defined here, and try a smaller `step_scale` or `tolerance`";
    }
  };
  return {reason, fmt::format("at {}: {}.", position, why())};
}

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
  for (CurvePoint& curve_point : back) curve_point.arclength = -curve_point.arclength;
  if (!back.empty()) {
    path.points.insert(path.points.begin(), std::make_move_iterator(back.rbegin()),
                       std::make_move_iterator(back.rend() - 1));
  }
  return path;
}

}  // namespace graze::continuation
