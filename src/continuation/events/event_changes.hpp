// The lists of events that an orbit may have beyond a margin or a segment that closes.
//
// They follow from the sides alone, and most of them are wrong. Newton's method and the margins of
// what it finds tell which is right. All the sliding bifurcations are among them: crossing-sliding,
// grazing-sliding, switching-sliding and adding-sliding each put one short segment on another side
// of a surface.
#pragma once

#include "continuation/events/event_list.hpp"
#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

struct EventChange {
  std::vector<orbit::Breakpoint> breakpoints;
  std::optional<FixedDuration> opened = {};  ///< The new short segment, if there is one.
};

/// Where guards are about to fail at the `closing` margins, the motion goes to another side for a
/// moment, or meets a wall. A new segment lasts while its guard is within `depth` of failing, times
/// `share`.
std::vector<EventChange> with_more_events(const CurveSolver& solver, const Solution& point,
                                          const std::vector<orbit::Margin>& closing, double depth,
                                          double share);

/// The events at the ends of the `short_segments` merge or change places. Those that start the
/// `faint` segments have all but lost their speed.
std::vector<EventChange> with_fewer_events(const CurveSolver& solver, const Solution& point,
                                           const std::vector<int>& short_segments,
                                           const std::vector<int>& faint);

/// Where several guards fail together, no one change may do. Time integration then gives the
/// events, from the state that is predicted so far along the curve.
std::vector<EventChange> with_flown_events(const CurveSolver& solver, const Solution& point,
                                           const std::vector<orbit::Margin>& closing, double way);

/// In the longest stretch between breakpoints and closing margins in which no guard fails all
/// along.
std::optional<double> quiet_phase(const orbit::Orbit& orbit,
                                  const std::vector<orbit::Margin>& closing);

/// Whether the fields on the two sides of a switch both lead away from it, at a margin. Of the
/// `order` 1 that is by their speeds, and of 2 by their accelerations.
bool repels(const CurveSolver& solver, const Solution& point, const orbit::Margin& margin,
            int order);

}  // namespace graze::continuation
