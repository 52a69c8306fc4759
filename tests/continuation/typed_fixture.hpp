#pragma once

#include <algorithm>

#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "model/typed/typed_model.hpp"
#include "support/petsc_environment.hpp"

namespace graze::continuation {

inline std::vector<CurvePoint> special_points(const Path& path, PointKind kind) {
  std::vector<CurvePoint> found;
  std::copy_if(path.points.begin(), path.points.end(), std::back_inserter(found),
               [&](const CurvePoint& point) { return point.special == kind; });
  return found;
}

/// The first free parameter at those points, in order along the path.
inline std::vector<double> places_of(const Path& path, PointKind kind) {
  std::vector<double> places;
  for (const CurvePoint& point : special_points(path, kind)) places.push_back(point.coordinates[0]);
  return places;
}

/// A typed model, and its branch in the first parameter.
struct TypedBranch {
  /// `values` are the parameters, of which the first is the low end of the window.
  TypedBranch(const model::TypedModel& typed, const std::vector<double>& values, double high,
              std::vector<double> rest = {})
      : model(model::build_model(typed)), vary{0, values[0], high} {
    engine.settings.keep_orbits = true;
    rest.resize(model.states.size());
    path = trace_branch(engine, vary, orbit_from_rest(engine, vary, values, rest).value()).value();
  }

  model::Model model;
  Engine engine{model};
  Range vary;
  Path path;
};

}  // namespace graze::continuation
