// Every defining system.
#pragma once

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

const DefiningSystem& branch_system();
const DefiningSystem& fold_system();
const DefiningSystem& period_doubling_system();
const DefiningSystem& symmetry_breaking_system();
const DefiningSystem& branch_point_system();
const DefiningSystem& torus_system();
const DefiningSystem& grazing_system();
const DefiningSystem& sticking_system();
const DefiningSystem& cusp_system();
const DefiningSystem& peak_system();

/// The system of the locus through such a point, which must have one. `orbit` is the point's, with
/// its hidden parameters, on a branch in `vary`.
const DefiningSystem& locus_system(Engine& engine, const Range& vary, PointKind point,
                                   const orbit::Orbit& orbit);
CurveKind locus_of(PointKind point);
/// What each point of a locus is.
PointKind point_of(CurveKind locus);

inline CurveSolver branch_solver(Engine& engine, const Range& vary, const orbit::Orbit& seed) {
  return {engine, branch_system(), {vary}, seed};
}

}  // namespace graze::continuation
