#pragma once

#include <optional>
#include <span>
#include <vector>

#include "continuation/events/event_detector.hpp"

namespace graze::continuation {

/// For an end of a step. It counts as located if it lies on an edge of a window, or on a mark of
/// the leading parameter.
CurvePoint point_at_end(const CurveSolver& solver, const Solution& point,
                        std::span<const double> marks);

/// The points within a step, in order: the events, and one wherever the step passes an edge
/// or a mark. Nothing if one of those could not be located.
std::optional<std::vector<CurvePoint>> points_within_step(CurveSolver& solver, const Step& step,
                                                          std::vector<Event> events,
                                                          std::span<const double> marks);

/// Those at the edges and marks that a transition passes, between two sets of parameters. They are
/// solved for with the events of `side`, or failing that of `other`, which differ only by a trifle.
std::vector<CurvePoint> points_beside(CurveSolver& solver, const Solution& side,
                                      const Solution& other, const std::vector<double>& from,
                                      const std::vector<double>& to, std::span<const double> marks);

}  // namespace graze::continuation
