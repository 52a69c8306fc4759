#include <algorithm>
#include <cmath>

#include "continuation/events/event_changes.hpp"

namespace graze::continuation {
namespace {

using orbit::EventKind;
using orbit::Gauge;
using orbit::Margin;
using orbit::Mode;
using orbit::Side;
using Where = Margin::Where;

// The state at a phase, from the polynomials of one segment even beyond its ends.
std::vector<double> state_in(const orbit::Orbit& orbit, int segment, double phase) {
  const model::Buffer points = mesh_phases(orbit);
  const int j = std::clamp(orbit::place_of(points, phase).interval,
                           orbit.mesh.segments[segment].first, orbit.mesh.end_of(segment) - 1);
  return values_at(orbit.mesh, orbit.values.data(), orbit.states,
                   {j, (phase - points[j]) / (points[j + 1] - points[j])});
}

// How far from a margin, going forward or back, its gauge has changed by `depth`; times `share`.
double reach_of(const CurveSolver& solver, const Solution& point, const Margin& margin, int sense,
                double depth, double share) {
  const orbit::Orbit& orbit = point.orbit;
  const auto size_at = [&](double phase) {
    return solver.equations()
               .gauge(margin.gauge, margin.surface)
               .at(node_at(state_in(orbit, margin.segment, phase), phase,
                           orbit.mesh.segments[margin.segment].mode, orbit.parameters)) /
           margin.scale;
  };
  const double room =
      std::abs((sense > 0 ? segment_end(orbit, margin.segment) : orbit.starts[margin.segment]) -
               margin.phase);
  const double own = size_at(margin.phase);
  const double longest = std::min(kTransition.longest_opening, room / 3);
  double reach = longest;
  while (reach > kTransition.shortest_segment &&
         std::abs(size_at(margin.phase + sense * reach) - own) > depth)
    reach /= 1.5;
  return std::min(share * reach, longest);
}

// A stretch of the orbit in which one guard is about to fail, in the frame of an EventList.
struct Spot {
  int surface = 0;
  Gauge gauge = Gauge::level;
  Side side = Side::off;  // That the motion is on.
  bool repels = false;
  std::array<double, 2> ends{};     // Phases.
  std::array<double, 2> reaches{};  // Beyond those, if the guard is continuous there.
  bool at_event = false;            // The first end is a breakpoint.
};

std::vector<Spot> spots_of(const CurveSolver& solver, const Solution& point, const EventList& list,
                           const std::vector<Margin>& closing, double depth, double share) {
  const orbit::Mirror& mirror = solver.equations().mirror();
  std::vector<std::pair<Spot, const Margin*>> parts;
  for (const Margin& margin : closing) {
    const auto reach = [&](Where none, int sense) {
      return margin.where == none || margin.flat
                 ? 0
                 : reach_of(solver, point, margin, sense, depth, share);
    };
    const double phase = list.place_of(margin.phase);
    Spot spot{margin.surface,
              margin.gauge,
              point.orbit.mesh.segments[margin.segment].mode.side(margin.surface),
              repels(solver, point, margin, 2),
              {phase, phase},
              {reach(Where::start, -1), reach(Where::end, 1)},
              margin.where != Where::within};
    if (list.is_moved(margin.phase)) {
      const orbit::Condition image = mirror(orbit::Condition{margin.gauge, margin.surface});
      spot.side = mirror.side(margin.surface, spot.side);
      spot.surface = image.surface;
      spot.gauge = image.gauge;
    }
    parts.emplace_back(spot, &margin);
  }
  // The end of one segment comes before the start of the next.
  std::ranges::stable_sort(parts, [](const auto& a, const auto& b) {
    if (a.first.surface != b.first.surface) return a.first.surface < b.first.surface;
    if (std::abs(a.first.ends[0] - b.first.ends[0]) > 1e-12)
      return a.first.ends[0] < b.first.ends[0];
    return a.second->where > b.second->where;
  });

  std::vector<Spot> spots;
  const Margin* last = nullptr;
  for (const auto& [part, margin] : parts) {
    const bool joins = last != nullptr && spots.back().surface == part.surface &&
                       (std::abs(part.ends[0] - spots.back().ends[1]) < 1e-12 ||
                        (last->flat && last->segment == margin->segment));
    if (joins) {
      spots.back().ends[1] = part.ends[1];
      spots.back().reaches[1] = part.reaches[1];
    } else {
      spots.push_back(part);
    }
    last = margin;
  }
  return spots;
}

// Which other side a spot goes to, and whether its ends are new events or those that are there.
struct Choice {
  bool holds = false;
  std::array<bool, 2> own{};
};

Side side_for(const Spot& spot, bool holds) {
  if (spot.side == Side::held) return spot.gauge == Gauge::reserve ? Side::on : Side::off;
  if (holds) return Side::held;
  return spot.side == Side::on ? Side::off : Side::on;
}

class Editor {
 public:
  Editor(const orbit::Equations& equations, EventList list)
      : equations_(equations), list_(std::move(list)) {}

  bool apply(const Spot& spot, const Choice& choice) {
    const model::Switch& surface = equations_.model().switches[spot.surface];
    if (surface.is_wall() && spot.gauge == Gauge::level) return add_impact(spot, choice);
    const Side side = side_for(spot, choice.holds);
    if ((spot.side == Side::held && choice.holds) || (side == Side::on && surface.is_barrier()) ||
        (side == Side::held && equations_.piecewise().order(spot.surface) == 0))
      return false;
    if (!spot.at_event && !(choice.own[0] && choice.own[1])) return false;
    if (choice.own[0] && spot.reaches[0] == 0) return false;

    // What the guard has lost before an event is made up for soon after it.
    const double after = spot.reaches[1] > 0 ? spot.reaches[1] : spot.reaches[0] / 10;
    const std::array ends = {spot.ends[0] - (choice.own[0] ? spot.reaches[0] : 0),
                             spot.ends[1] + (choice.own[1] ? after : 0)};
    if (ends[1] <= ends[0] || (choice.own[1] && after == 0)) return false;
    if (choice.own[0]) opened_ = {ends[0], spot.ends[1] > spot.ends[0] ? spot.ends[0] : ends[1]};
    if (!choice.own[0] && choice.own[1]) opened_ = {spot.ends[1], ends[1]};
    const int from = list_.split_at(ends[0]);
    return list_.set_side(spot.surface, side, from, list_.split_at(ends[1]), spot.repels);
  }

  EventChange finish() {
    // A breakpoint that only shapes the mesh would split the new segment for nothing.
    for (std::size_t k = 1; opened_ && k < list_.entries.size(); ++k) {
      orbit::Breakpoint& entry = list_.entries[k];
      if (entry.mode == list_.entries[k - 1].mode && !equations_.is_impact(entry.event) &&
          entry.touch.gauge == Gauge::none && is_beside_edit(k))
        entry.event = {};
    }
    EventChange change{list_.breakpoints()};
    const auto index_at = [&](double phase) {
      const auto nearest = std::ranges::min_element(
          change.breakpoints, {},
          [&](const orbit::Breakpoint& each) { return std::abs(each.phase - phase); });
      return static_cast<int>(nearest - change.breakpoints.begin());
    };
    if (opened_) change.opened = FixedDuration{index_at((*opened_)[0]), index_at((*opened_)[1])};
    return change;
  }

 private:
  [[nodiscard]] bool is_beside_edit(std::size_t k) const {
    return list_.entries[k].phase - list_.entries[k - 1].phase <= kTransition.longest_opening;
  }

  // Where the gap is least at another event, as where friction reverses, the impact takes its
  // place, or comes just before it. It may have taken the motion across that event's surface.
  bool add_impact(const Spot& spot, const Choice& choice) {
    const orbit::SegmentEvent impact{EventKind::crossing, spot.surface};
    const int at = list_.split_at(spot.ends[0]);
    orbit::Breakpoint& entry = list_.entries[at];
    if (choice.own[1]) return false;
    if (!choice.own[0]) {
      if (choice.holds) return false;
      if (equations_.is_impact(entry.event)) {
        entry.event.together |= Mode::bit(spot.surface);
      } else {
        entry.event = impact;
      }
      return true;
    }
    const Mode before = list_.entries[at - 1].mode.value();
    if (entry.mode == before || spot.reaches[0] == 0) return false;
    const Mode between = choice.holds && !before.is_held(entry.event.surface)
                             ? before.across(entry.event.surface)
                             : before;
    opened_ = {spot.ends[0] - spot.reaches[0], spot.ends[0]};
    list_.entries.insert(list_.entries.begin() + at, {impact, (*opened_)[0], between});
    return true;
  }

  const orbit::Equations& equations_;
  EventList list_;
  std::optional<std::array<double, 2>> opened_;
};

// The guard is the same all along the orbit, as for a circle in a round clearance.
std::vector<EventChange> all_along(const CurveSolver& solver, const Solution& point,
                                   const Margin& margin) {
  const Spot spot{margin.surface, margin.gauge,
                  point.orbit.mesh.segments[0].mode.side(margin.surface)};
  std::vector<EventChange> changes;
  for (const bool holds : {false, true}) {
    const Side side = side_for(spot, holds);
    if (side == Side::on && solver.engine().model().switches[spot.surface].is_barrier()) continue;
    for (orbit::Breakpoint& each :
         changes.emplace_back(EventChange{breakpoints_of(point.orbit)}).breakpoints)
      each.mode = each.mode.value().with(spot.surface, side);
  }
  return changes;
}

}  // namespace

std::optional<double> quiet_phase(const orbit::Orbit& orbit, const std::vector<Margin>& closing) {
  std::optional<double> best;
  double longest = 0;
  for (int k = 0; k < std::ssize(orbit.starts); ++k) {
    std::vector<double> marks = {orbit.starts[k], segment_end(orbit, k)};
    bool quiet = true;
    for (const Margin& margin : closing) {
      if (margin.segment != k) continue;
      marks.push_back(margin.phase);
      quiet = quiet && !margin.flat;
    }
    std::ranges::sort(marks);
    for (std::size_t i = 1; i < marks.size() && quiet; ++i) {
      if (marks[i] - marks[i - 1] > longest) best = (marks[i] + marks[i - 1]) / 2;
      longest = std::max(longest, marks[i] - marks[i - 1]);
    }
  }
  return best;
}

bool repels(const CurveSolver& solver, const Solution& point, const Margin& margin, int order) {
  orbit::Equations& equations = solver.equations();
  if (equations.model().switches[margin.surface].is_barrier() ||
      equations.piecewise().order(margin.surface) != order)
    return false;
  const orbit::Orbit& orbit = point.orbit;
  const std::vector<double> x = state_in(orbit, margin.segment, margin.phase);
  const auto on_side = [&](Side side) {
    return equations.gauge(order == 1 ? Gauge::rate : Gauge::curvature, margin.surface)
        .at(node_at(x, margin.phase,
                    orbit.mesh.segments[margin.segment].mode.with(margin.surface, side),
                    orbit.parameters));
  };
  return on_side(Side::on) > on_side(Side::off);
}

std::vector<EventChange> with_more_events(const CurveSolver& solver, const Solution& point,
                                          const std::vector<Margin>& closing, double depth,
                                          double share) {
  const std::optional<double> from = quiet_phase(point.orbit, closing);
  if (!from) return all_along(solver, point, closing[0]);
  const EventList list(solver.equations(), point.orbit, *from);
  std::vector<Spot> spots = spots_of(solver, point, list, closing, depth, share);

  std::vector<EventChange> changes;
  const auto add = [&](const std::optional<Choice>& for_first,
                       const std::optional<Choice>& for_others) {
    Editor editor(solver.equations(), list);
    const bool possible = std::ranges::all_of(spots, [&](const Spot& spot) {
      const std::optional<Choice>& choice =
          spot.surface == spots[0].surface ? for_first : for_others;
      return !choice || editor.apply(spot, *choice);
    });
    if (!possible) return;
    EventChange change = editor.finish();
    if (!list.has_events(change.breakpoints)) changes.push_back(std::move(change));
  };
  std::vector<std::optional<Choice>> choices;
  for (const std::array<bool, 2> own :
       {std::array{true, true}, {true, false}, {false, true}, {false, false}}) {
    for (const bool holds : {false, true}) choices.emplace_back(Choice{holds, own});
  }
  for (const auto& choice : choices) add(choice, choice);
  if (spots.back().surface == spots[0].surface) return changes;

  // One guard may close only as another does, and need a change of another kind, or none.
  choices.emplace_back();
  for (std::size_t k = 0; k < choices.size() * choices.size(); ++k) {
    if (k % (choices.size() + 1) != 0)
      add(choices[k / choices.size()], choices[k % choices.size()]);
  }
  return changes;
}

}  // namespace graze::continuation
