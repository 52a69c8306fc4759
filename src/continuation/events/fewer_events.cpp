#include <algorithm>

#include "continuation/events/event_changes.hpp"

namespace graze::continuation {
namespace {

using orbit::Breakpoint;
using orbit::EventKind;
using orbit::Mode;

using Breakpoints = std::vector<Breakpoint>;

// What may stand in the place of events that fall together, with the mode `before` them.
std::vector<Breakpoints> replacements(const orbit::Equations& equations, Mode before,
                                      std::span<const Breakpoint> cluster) {
  const Mode after = cluster.back().mode.value();
  const double phase = (cluster.front().phase + cluster.back().phase) / 2;
  const bool repels = std::ranges::any_of(cluster, [&](const Breakpoint& each) {
    return each.event.kind == EventKind::lift_off ||
           (each.event.kind == EventKind::extremum &&
            each.mode.value().is_held(each.event.surface));
  });
  std::vector<Breakpoints> all;
  const auto add_alone = [&](orbit::SegmentEvent event) {
    if (std::ranges::none_of(all, [&](const Breakpoints& known) {
          return known[0].event == event && known.size() == 1;
        }))
      all.push_back({{event, phase, after}});
  };

  if (cluster.size() == 2 && cluster[0].event.surface != cluster[1].event.surface) {
    const Mode between = before ^ cluster[0].mode.value() ^ after;
    if ((between.bits() & between.holds()) == 0) {
      all.push_back({{cluster[1].event, phase, between},
                     {cluster[0].event, phase + kTransition.shortest_segment, after}});
    }
  }
  for (const Breakpoint& each : cluster) {
    if (cluster.size() > 1 && equations.is_impact(each.event)) add_alone(each.event);
  }
  for (int surface = 0; surface < equations.surfaces(); ++surface) {
    const EventKind kind =
        EventList::event_between(before.side(surface), after.side(surface), repels);
    const orbit::SegmentEvent event{kind, surface};
    if (kind != EventKind::none && (cluster.size() > 1 || event != cluster[0].event))
      add_alone(event);
  }
  if (before == after) {
    const int surface = cluster[0].event.surface;
    add_alone(
        {after.is_held(surface) ? EventKind::reaction_extremum : EventKind::extremum, surface});
  }

  return all;
}

}  // namespace

std::vector<EventChange> with_fewer_events(const CurveSolver& solver, const Solution& point,
                                           const std::vector<int>& short_segments,
                                           const std::vector<int>& faint) {
  constexpr std::size_t kMostChanges = 32;
  const orbit::Orbit& orbit = point.orbit;
  int longest = 0;
  const auto length = [&](int k) { return segment_end(orbit, k) - orbit.starts[k]; };
  for (int k = 0; k < std::ssize(orbit.starts); ++k)
    longest = length(k) > length(longest) ? k : longest;
  const EventList list(solver.equations(), orbit, orbit.starts[longest] + length(longest) / 2);

  const int count = static_cast<int>(list.entries.size());
  std::vector<bool> is_short(count);
  std::vector<bool> is_faint(count);
  for (const int k : short_segments) is_short[list.entry_of(k)] = k != longest;
  for (const int k : faint) is_faint[list.entry_of(k)] = true;

  std::vector<Breakpoints> lists = {{list.entries[0]}};
  for (int first = 1, last = 1; first < count; first = ++last) {
    while (is_short[last]) ++last;
    const std::span cluster(&list.entries[first], last - first + 1);
    const std::vector<Breakpoints> choices =
        last > first || is_faint[first]
            ? replacements(solver.equations(), list.entries[first - 1].mode.value(), cluster)
            : std::vector<Breakpoints>(1, {cluster[0]});
    std::vector<Breakpoints> longer;
    for (const Breakpoints& head : lists) {
      for (const Breakpoints& tail : choices) {
        if (longer.size() == kMostChanges) break;
        std::ranges::copy(tail, std::back_inserter(longer.emplace_back(head)));
      }
    }
    lists = std::move(longer);
  }

  std::vector<EventChange> changes;
  for (Breakpoints& each : lists) {
    EventChange& change = changes.emplace_back(EventChange{{each.begin() + 1, each.end()}});
    for (int k = 1; k < std::ssize(change.breakpoints); ++k) {
      if (change.breakpoints[k].phase ==
          change.breakpoints[k - 1].phase + kTransition.shortest_segment)
        change.opened = FixedDuration{k - 1, k};
    }
  }
  return changes;
}

}  // namespace graze::continuation
