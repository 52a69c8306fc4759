#include "continuation/events/event_list.hpp"

#include <algorithm>

#include "orbit/adaptation/controls.hpp"

namespace graze::continuation {

using orbit::Breakpoint;
using orbit::EventKind;
using orbit::Side;

EventList::EventList(const orbit::Equations& equations, const orbit::Orbit& orbit, double from)
    : equations_(&equations),
      span_(orbit.mesh.span.length()),
      segments_(static_cast<int>(orbit.starts.size())),
      moved_(segment_at(orbit, from) + 1) {
  const std::vector<Breakpoint> own = breakpoints_of(orbit);
  entries = {{{}, from, own[moved_ - 1].mode}};
  entries.insert(entries.end(), own.begin() + moved_, own.end());
  const orbit::Mirror& mirror = equations.mirror();
  for (const Breakpoint& each : std::span(own).first(moved_))
    entries.push_back(
        {mirror(each.event), each.phase + span_, mirror(each.mode.value()), mirror(each.touch)});
}

int EventList::entry_of(int segment) const {
  return 1 + (segment - moved_ + segments_) % segments_;
}

int EventList::split_at(double phase) {
  const auto after =
      std::ranges::upper_bound(entries, phase + orbit::kMesh.crossing_room, {}, &Breakpoint::phase);
  const int index = static_cast<int>(after - entries.begin());
  if (index > 1 && after[-1].phase > phase - orbit::kMesh.crossing_room) return index - 1;
  entries.insert(after, {{}, phase, after[-1].mode});
  return index;
}

EventKind EventList::event_between(Side from, Side to, bool repels) {
  if (from == to) return EventKind::none;
  if (from == Side::held) return repels ? EventKind::lift_off : EventKind::release;
  return to == Side::held && repels ? EventKind::extremum : EventKind::crossing;
}

bool EventList::set_side(int surface, Side side, int from, int to, bool repels) {
  const auto is_idle = [&](int k) {
    return entries[k].mode == entries[k - 1].mode && !equations_->is_impact(entries[k].event);
  };
  const std::array idle = {is_idle(from), is_idle(to)};
  for (int k = from; k < to; ++k) entries[k].mode = entries[k].mode.value().with(surface, side);

  for (const int k : {from, to}) {
    orbit::SegmentEvent& event = entries[k].event;
    const EventKind kind = event_between(entries[k - 1].mode.value().side(surface),
                                         entries[k].mode.value().side(surface), repels);
    if (idle[k == from ? 0 : 1] || (event.surface == surface && !equations_->is_impact(event))) {
      if (kind == EventKind::none) return false;
      event = {kind, surface};
    } else if (kind == EventKind::crossing && event.kind == kind && event.surface != surface &&
               !equations_->is_impact(event)) {
      event.together |= orbit::Mode::bit(surface);
    }
  }
  return true;
}

bool EventList::has_events(const std::vector<Breakpoint>& others) const {
  const auto course = [&](const std::vector<Breakpoint>& all) {
    std::vector<std::pair<orbit::Mode, orbit::SegmentEvent>> changes = {
        {entries[0].mode.value(), {}}};
    for (const Breakpoint& each : all) {
      const bool strikes = equations_->is_impact(each.event);
      if (strikes || each.mode != changes.back().first)
        changes.emplace_back(each.mode.value(), strikes ? each.event : orbit::SegmentEvent{});
    }
    return changes;
  };
  return course(entries) == course(others);
}

std::vector<Breakpoint> EventList::breakpoints() const {
  std::vector<Breakpoint> all;
  std::ranges::copy_if(entries, std::back_inserter(all),
                       [](const Breakpoint& each) { return each.event.kind != EventKind::none; });
  if (all.empty()) all = {entries[0]};
  return all;
}

}  // namespace graze::continuation
