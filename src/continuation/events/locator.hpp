// Finds where a function along a curve is zero, and how far that place moves on a finer mesh.
#pragma once

#include <functional>
#include <optional>

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

using PointFunction = std::function<double(const Solution&)>;

struct Zero {
  Solution point;
  double slope = 0;  ///< Of the function, along the point's tangent.
  /// In the free parameters. `locate` gives the error on its mesh, and `refine` all of it.
  double error = 0;
};

/// Between two near points on one mesh, where the function has the given values of opposite sign.
/// This and `locate_value` give an assessed point.
std::optional<Zero> locate(CurveSolver& solver, const Solution& a, double at_a, const Solution& b,
                           double at_b, const PointFunction& function);

/// By linear interpolation alone: for a very short step over a point where Newton's method fails.
Zero interpolate(const CurveSolver& solver, const Solution& a, double at_a, const Solution& b,
                 double at_b);

/// Where the k-th free parameter has exactly `value`, which lies between its values at a and b.
std::optional<Solution> locate_value(CurveSolver& solver, const Solution& a, const Solution& b,
                                     int k, double value);

/// Locates the zero again on a mesh twice as fine. The difference is its error; while that exceeds
/// the tolerance, the finer result takes its place. With no function, the point is an Isolated one.
void refine(CurveSolver& solver, Zero& zero, const PointFunction& function);

}  // namespace graze::continuation
