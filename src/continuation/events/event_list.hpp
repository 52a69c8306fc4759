// An orbit's breakpoints as a list that can be edited, when the orbit gains or loses events.
#pragma once

#include <optional>

#include "orbit/adaptation/breakpoints.hpp"

namespace graze::continuation {

/// It covers one span from a phase at which nothing happens, so that no edit wraps round its end.
class EventList {
 public:
  /// The arguments must outlive it.
  EventList(const orbit::Equations& equations, const orbit::Orbit& orbit, double from);

  /// The first has no event, and stands at `from`.
  std::vector<orbit::Breakpoint> entries;

  /// Whether a phase of the orbit stands in the list one span later, and mirrored if that is half.
  [[nodiscard]] bool is_moved(double phase) const { return phase < entries[0].phase; }
  [[nodiscard]] double place_of(double phase) const {
    return is_moved(phase) ? phase + span_ : phase;
  }
  /// The entry at which one of the orbit's segments starts. Not valid after an edit.
  [[nodiscard]] int entry_of(int segment) const;

  /// The entry at a phase. If there is none, one is made that has no event and changes nothing.
  int split_at(double phase);
  /// Puts the motion on one side of a surface from one entry up to another, and names the events at
  /// those two. False if one of them is then no event.
  bool set_side(int surface, orbit::Side side, int from, int to, bool repels);

  /// The event that takes a motion from one side to another.
  static orbit::EventKind event_between(orbit::Side from, orbit::Side to, bool repels);

  /// Whether these strike the same walls and pass through the same modes, from the same phase.
  [[nodiscard]] bool has_events(const std::vector<orbit::Breakpoint>& others) const;

  /// For a mesh: without the first entry, unless it is the only one.
  [[nodiscard]] std::vector<orbit::Breakpoint> breakpoints() const;

 private:
  const orbit::Equations* equations_;
  double span_;
  int segments_;
  int moved_ = 0;  // So many of the orbit's segments start before `from`.
};

}  // namespace graze::continuation
