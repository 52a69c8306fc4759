#include "continuation/events/margin_transition.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/events/event_changes.hpp"
#include "continuation/events/locator.hpp"
#include "continuation/newton/cubic.hpp"
#include "continuation/systems/catalogue.hpp"

namespace graze::continuation {
namespace {

using Kind = Proximity::Kind;
using orbit::EventKind;
using orbit::Gauge;
using orbit::Margin;

// How far the orbit has to move, in either sense, for something to close.
double way_to(const Solution& point, double size, double rate) {
  return rate == 0 ? model::kInfinity : std::max(size, 0.0) / std::abs(rate) * point.speed;
}

// The phases of sticking that end within the span, and the surfaces that hold all along it.
std::pair<int, std::uint64_t> sticking_of(const orbit::Equations& equations,
                                          const orbit::Mesh& mesh) {
  int count = 0;
  for (int k = 0; k < std::ssize(mesh.segments); ++k)
    count += std::popcount(equations.mode_before(mesh, k).holds() & ~mesh.segments[k].mode.holds());
  return {count, mesh.lasting_holds()};
}

auto impacts_of(const orbit::Equations& equations, const orbit::Mesh& mesh) {
  return std::ranges::count_if(
      mesh.segments, [&](const orbit::Segment& each) { return equations.is_impact(each.event); });
}

// How often the orbit strikes a surface or its mirror image, or changes its side of one.
int meetings_with(const orbit::Equations& equations, const orbit::Mesh& mesh, int surface) {
  int count = 0;
  for (int k = 0; k < std::ssize(mesh.segments); ++k) {
    const orbit::Segment& own = mesh.segments[k];
    for (const int each : {surface, equations.mirror().surface(surface)}) {
      if (equations.mode_before(mesh, k).side(each) != own.mode.side(each) ||
          (equations.is_impact(own.event) && own.event.surface == each))
        ++count;
    }
  }
  return count;
}

bool is_on_wall(const CurveSolver& solver, const Margin& margin) {
  return solver.engine().model().switches[margin.surface].is_wall();
}

// Whether the orbit has a long run of ever gentler impacts on one wall.
bool chatters(const CurveSolver& solver, const Solution& point) {
  const orbit::Orbit& orbit = point.orbit;
  std::vector<const Margin*> impacts;
  for (const Margin& margin : point.margins.value().list) {
    if (margin.is_arrival() && margin.gauge == Gauge::rate && is_on_wall(solver, margin))
      impacts.push_back(&margin);
  }
  std::ranges::sort(impacts, {}, &Margin::phase);
  const auto speed = [&](std::size_t k) {
    const Margin& own = *impacts[k % impacts.size()];
    return own.size * std::abs(own.scale);
  };
  const auto wall = [&](std::size_t k) {
    const int own = impacts[k % impacts.size()]->surface;
    return k < impacts.size() || !orbit.mesh.span.half ? own
                                                       : solver.equations().mirror().surface(own);
  };
  for (std::size_t first = 0; first < impacts.size(); ++first) {
    std::size_t last = first;
    while (wall(last + 1) == wall(last) && speed(last + 1) < speed(last)) ++last;
    // The last may be about to graze.
    const auto run = static_cast<int>(last - first);
    if (run >= kTransition.most_chatter_impacts ||
        (run >= kTransition.chatter_impacts &&
         speed(last - 1) < kTransition.chatter_share * speed(first)))
      return true;
  }
  return false;
}

class Passing {
 public:
  Passing(CurveSolver& solver, const Solution& point, const std::vector<Proximity>& all,
          double reach)
      : solver_(solver),
        point_(point),
        near_(std::max(kTransition.closed,
                       kTransition.closed_in_tolerances * solver.mesh_tolerance())) {
    double nearest = model::kInfinity;
    for (const Proximity& each : all) {
      if (!is_closing(each)) continue;
      const double way = way_to(point, each.size, each.rate);
      nearest = std::min(nearest, way);
      // Where a locus meets others, its equations may fail well before a segment has closed.
      if (each.kind == Kind::segment && solver.kind() != CurveKind::branch &&
          reach >= kTransition.stuck && each.size < kTransition.stuck)
        reach = std::max(reach, way);
      if (each.kind == Kind::arrival && solver.kind() != CurveKind::branch &&
          way < kTransition.fading && is_on_wall(solver, point.margins.value().list[each.index]))
        reach = std::max(reach, way);
      if (each.kind == Kind::segment && way < kTransition.farthest_opening / kTransition.alike &&
          point.margins.value().depths[each.index] <
              kTransition.shallow_closed * kTransition.shallowest_segment)
        reach = std::max(reach, way);
    }
    if (nearest > std::max(reach, near_)) return;
    reach_ = kTransition.alike * std::max(nearest, near_);
    const int segments = static_cast<int>(point.orbit.starts.size());
    for (const Proximity& each : all) {
      if (!is_closing(each) || way_to(point, each.size, each.rate) > reach_) continue;
      if (each.kind == Kind::segment) {
        short_.push_back(each.index);
        continue;
      }
      const Margin& margin = point.margins.value().list[each.index];
      if (each.kind == Kind::arrival) faint_.push_back((margin.segment + 1) % segments);
      if (margin.gauge != Gauge::reaction_rate) closing_.push_back(margin);
    }
  }

  std::optional<Transition> run() {
    if (short_.empty() && faint_.empty() && closing_.empty()) return std::nullopt;
    if (solver_.kind() != CurveKind::branch && (changes_at_touch() || loses_an_impact()))
      return Transition{};
    if (!short_.empty() || !faint_.empty()) {
      for (const EventChange& change : with_fewer_events(solver_, point_, short_, faint_)) {
        if (std::optional<Solution> onward = solve(change))
          return arrive(std::move(*onward), change.opened.has_value());
      }
    }
    if (std::optional<Solution> onward = with_more()) return leave(std::move(onward));
    if (std::optional<Solution> onward = with_flown()) {
      if (closing_.empty()) return arrive(std::move(*onward), false);
      return leave(std::move(onward));
    }
    if (closing_.empty())
      return solver_.kind() == CurveKind::branch ? std::nullopt : std::optional(Transition{});
    return leave(std::nullopt);
  }

 private:
  static bool is_closing(const Proximity& each) {
    return each.rate < 0 &&
           (each.kind == Kind::margin || each.kind == Kind::arrival || each.kind == Kind::segment);
  }

  [[nodiscard]] bool loses_an_impact() const {
    return std::ranges::any_of(faint_, [&](int k) {
      return solver_.equations().is_impact(point_.orbit.mesh.segments[k].event);
    });
  }

  // There a locus of grazing or sticking meets others, and is no longer the same kind of change.
  [[nodiscard]] bool changes_at_touch() const {
    const std::optional<orbit::Touch> touch = solver_.touch(point_.orbit);
    const int count = static_cast<int>(point_.orbit.starts.size());
    return touch &&
           (std::ranges::any_of(
                short_,
                [&](int k) { return k == touch->segment || (k + 1) % count == touch->segment; }) ||
            std::ranges::any_of(closing_, [&](const Margin& margin) {
              return margin.where != Margin::Where::within &&
                     (margin.segment + (margin.where == Margin::Where::end ? 1 : 0)) % count ==
                         touch->segment;
            }));
  }

  // The margins that have only just opened, or are about to.
  [[nodiscard]] std::vector<const Margin*> fresh_margins(const Solution& point) const {
    std::vector<const Margin*> fresh;
    for (const Margin& margin : point.margins.value().list) {
      if (way_to(point, std::abs(margin.size), margin.rate) < kTransition.alike * reach_)
        fresh.push_back(&margin);
    }
    return fresh;
  }

  [[nodiscard]] bool is_near(const Solution& other) const {
    double square = 0;
    for (int k = 0; k <= solver_.leading(); ++k) {
      const int index = solver_.free()[k];
      square += std::pow((other.orbit.parameters[index] - point_.orbit.parameters[index]) /
                             point_.parameter_scale(k),
                         2);
    }
    const model::Model& model = solver_.engine().model();
    const std::vector<double> own = fingerprint_of(model, point_.orbit, {}).features;
    const std::vector<double> theirs = fingerprint_of(model, other.orbit, {}).features;
    for (std::size_t k = 0; k < own.size(); ++k)
      square += std::pow((theirs[k] - own[k]) / point_.metric.scales[k / 3], 2);
    return std::sqrt(square) < kTransition.farthest_opening;
  }

  // The orbit with these events, just beyond the place where they arise. Its tangent leads away.
  std::optional<Solution> solve(EventChange change) {
    // Each change may move the span on by a lap. Two of them lead back to the same states.
    const double laps = 2 * point_.orbit.mesh.span.length();
    const double back =
        point_.orbit.mesh.span.turns.empty() && change.breakpoints[0].phase > laps ? laps : 0;
    for (orbit::Breakpoint& each : change.breakpoints) each.phase -= back;
    const orbit::Resampler moved = solver_.resample(point_, change.breakpoints);
    std::optional<Solution> found;
    if (change.opened) {
      found = solver_.correct(moved.orbit(), *change.opened, kOpening);
    } else {
      found = opened_from(moved);
    }
    // Two events that fall together, as when one reversal releases two sliders, must be one.
    if (!found || !is_near(*found) || shortest_segment(found->orbit) < kTransition.empty_segment)
      return std::nullopt;
    solver_.assess(*found);
    for (int round = 0; found && found->worst_coarseness > 1 && round < kNewton.designs; ++round)
      found = solver_.remesh(*found, Hyperplane{}, round);
    if (!found || !found->obeys_switches ||
        std::ranges::any_of(fresh_margins(*found), [&](const Margin* margin) {
          return margin->rate < 0 && (!change.opened || margin->size < 0);
        }))
      return std::nullopt;
    return stays_true(*found) ? found : std::nullopt;
  }

  // Wrong events may break the law only in a high power of the distance, so this looks a step
  // ahead.
  bool stays_true(const Solution& point) {
    std::vector<Proximity> closing = proximities(solver_, point);
    std::erase_if(closing, [](const Proximity& each) { return each.rate >= 0; });
    const double step = std::min(kTransition.look_ahead, longest_step(closing, 1, 1) / 4);
    std::optional<Solution> ahead =
        solver_.correct(Cubic().orbit_at(point, step, solver_.free()), Hyperplane{point.tangent});
    if (!ahead) return true;
    solver_.assess(*ahead);
    return ahead->margins.value().is_consistent;
  }

  // Without a new segment, a margin is about zero, and the curve goes on where it grows.
  std::optional<Solution> opened_from(const orbit::Resampler& moved) {
    std::optional<Solution> found;
    for (int k = solver_.leading(); k >= solver_.first_given() && !found; --k)
      found = solver_.correct(moved.orbit(), FixedParameter{k}, kOpening);
    if (!found) return found;
    solver_.assess(*found);
    const Margin* nearest = nearest_margin(*found);
    if (nearest == nullptr) return found;
    if (nearest->rate < 0) found->reverse();
    const double way = near_ / found->speed - nearest->size / nearest->rate;
    if (way <= 0) return found;
    return solver_.correct(Cubic().orbit_at(*found, way, solver_.free()),
                           Hyperplane{found->tangent}, kOpening);
  }

  [[nodiscard]] static const Margin* nearest_margin(const Solution& point) {
    const Margin* nearest = nullptr;
    double least = kTransition.farthest_opening;
    for (const Margin& margin : point.margins.value().list) {
      // Of two that are zero together, the one that can be a touch is taken.
      const double way =
          way_to(point, std::abs(margin.size), margin.rate) * (margin.is_arrival() ? 2 : 1);
      if (way < least) std::tie(least, nearest) = std::pair(way, &margin);
    }
    return nearest;
  }

  struct Opening {
    Solution point;
    std::size_t choice = 0;
    bool is_close = true;  // A shorter segment would gain nothing.
  };

  std::optional<Opening> opening(double share, std::optional<std::size_t> choice) {
    const std::vector<EventChange> changes =
        with_more_events(solver_, point_, closing_, near_, share);
    for (std::size_t k = choice.value_or(0);
         k < std::min(choice.value_or(changes.size()) + 1, changes.size()); ++k) {
      std::optional<Solution> found = solve(changes[k]);
      if (!found) continue;
      if (!changes[k].opened) return Opening{std::move(*found), k};
      if (std::ranges::min(found->margins.value().depths) < kTransition.shallowest_segment)
        continue;
      const auto [from, to] = *changes[k].opened;
      const orbit::Layout& layout = found->metric.layout();
      const double length = found->orbit.starts[to] - found->orbit.starts[from];
      const bool is_close =
          way_to(*found, length,
                 found->tangent[layout.start(to)] - found->tangent[layout.start(from)]) <
              kTransition.alike * reach_ ||
          length * kTransition.shorter_opening < kTransition.shortest_segment;
      return Opening{std::move(*found), k, is_close};
    }
    return std::nullopt;
  }

  // A new segment is made as short as rounding error allows, until the orbit has hardly moved for
  // it.
  std::optional<Solution> with_more() {
    if (closing_.empty()) return std::nullopt;
    for (const int power : {0, -1, -2, 1, 2, -3}) {
      double share = std::pow(kTransition.shorter_opening, power);
      std::optional<Opening> best = opening(share, std::nullopt);
      while (best && !best->is_close && power >= 0) {
        std::optional<Opening> shorter =
            opening(share *= kTransition.shorter_opening, best->choice);
        if (!shorter) break;
        best = std::move(shorter);
      }
      if (best) return std::move(best->point);
    }
    return std::nullopt;
  }

  std::optional<Solution> with_flown() {
    for (const double way : kTransition.flights) {
      for (const EventChange& change : with_flown_events(solver_, point_, closing_, reach_ + way)) {
        if (std::optional<Solution> onward = solve(change)) return onward;
      }
    }
    return std::nullopt;
  }

  // Where a margin closes together with segments, no orbit has it exactly zero. The place is then
  // extrapolated from both sides, and their difference is its error.
  [[nodiscard]] CurvePoint extrapolated_point(const Solution& side, const Margin& margin,
                                              const Solution& other, PointKind kind) const {
    const int varied = solver_.free()[0];
    const auto zero_of = [&](const Solution& from, const Margin& own) {
      return from.orbit.parameters[varied] - from.rate(0) * own.size / own.rate;
    };
    Solution there = side;
    const double place = there.orbit.parameters[varied] = zero_of(side, margin);
    CurvePoint found = make_curve_point(solver_, there, true);
    found.special = kind;
    found.error = std::abs(place - side.orbit.parameters[varied]);
    for (const Margin* each : fresh_margins(other))
      found.error = std::min(found.error, std::abs(place - zero_of(other, *each)));
    return found;
  }

  // The orbit near `side` at which its margin is exactly zero.
  std::optional<CurvePoint> special_point(const Solution& side, const Margin& margin,
                                          PointKind kind, bool& is_junction) {
    std::vector<orbit::Breakpoint> breakpoints = breakpoints_of(side.orbit);
    for (orbit::Breakpoint& each : breakpoints) each.touch = {};
    orbit::Condition touch{margin.gauge, margin.surface, margin.where == Margin::Where::end};
    int segment = margin.segment + (touch.arriving ? 1 : 0);
    if (margin.where == Margin::Where::within) {
      segment = insert_breakpoint(breakpoints,
                                  {extremum_at(margin), margin.phase, breakpoints[segment].mode});
    } else if (segment == std::ssize(breakpoints)) {
      segment = 0;
      touch = solver_.equations().mirror()(touch);
    }
    breakpoints[segment].touch = touch;

    const orbit::Orbit guess = solver_.resample(side, breakpoints).orbit();
    CurveSolver touching(solver_.engine(), grazing_system(), solver_.ranges(), guess);
    std::optional<Solution> found =
        touching.correct_and_adapt(guess, Isolated{}, CurveSolver::kThorough);
    if (!found || !is_near(*found)) return std::nullopt;
    // A border collision: the branch is born where a simpler orbit grazes, and ends on that.
    is_junction = shorter_span(solver_, *found) || has_parents_symmetry(solver_, *found);
    return located_point(touching, solver_, {std::move(*found)}, kind);
  }

  // Names and locates the place between this point and `onward`. `side` is the one of the two that
  // has the margin.
  Transition describe(std::optional<Solution> onward, const Solution& side, const Margin& margin,
                      int sense) {
    const orbit::Equations& equations = solver_.equations();
    const bool grazes = margin.gauge == Gauge::level;
    // A rest that began at a plastic impact may give way to one that begins after a hop.
    const bool hops =
        onward && !grazes &&
        impacts_of(equations, onward->orbit.mesh) != impacts_of(equations, point_.orbit.mesh);
    const bool sticks = onward ? hops || sticking_of(equations, onward->orbit.mesh) !=
                                             sticking_of(equations, point_.orbit.mesh)
                               : !grazes && !margin.is_arrival();
    Transition transition{{}, {}, onward ? EndReason::junction : why_none(margin)};
    if (solver_.kind() != CurveKind::branch) {
      // The multipliers jump at grazing, so no locus goes on there.
      if (!grazes) transition.onward = std::move(onward);
      if (transition.reason != EndReason::chatter) transition.reason = EndReason::junction;
      return transition;
    }
    // Both sides stop here, so that no two curves overlap. The simpler one lists the point.
    const bool endless = onward && grazes && chatters(solver_, sense < 0 ? *onward : point_);
    if (endless && sense > 0) return {{}, {}, EndReason::chatter};
    bool is_junction = false;
    if (grazes || sticks) {
      const PointKind kind = grazes ? PointKind::grazing : PointKind::sticking;
      transition.curve_point = special_point(side, margin, kind, is_junction);
      if (!transition.curve_point && !onward) return transition;
      if (!transition.curve_point)
        transition.curve_point =
            extrapolated_point(side, margin, sense < 0 ? *onward : point_, kind);
      transition.curve_point->sense = sense;
      transition.curve_point->also_sticking = grazes && sticks;
    }
    if (is_junction) {
      transition.reason = EndReason::junction;
    } else if (endless) {
      transition.reason = EndReason::chatter;
    } else {
      transition.onward = std::move(onward);
    }
    return transition;
  }

  // Of several margins that close together, this one names the place.
  [[nodiscard]] bool is_a_touch(const Margin& margin, const Solution& onward) const {
    const auto meetings = [&](const Solution& own) {
      return meetings_with(solver_.equations(), own.orbit.mesh, margin.surface);
    };
    return margin.gauge == Gauge::level && (margin.flat || meetings(point_) != meetings(onward));
  }

  Transition leave(std::optional<Solution> onward) {
    const Margin& margin = *std::ranges::min_element(closing_, {}, [&](const Margin& each) {
      return std::pair(!onward || !is_a_touch(each, *onward), each.is_arrival());
    });
    return describe(std::move(onward), point_, margin, -1);
  }

  Transition arrive(Solution onward, bool swapped) {
    const Margin* margin = swapped ? nullptr : nearest_margin(onward);
    if (margin == nullptr) return {{}, std::move(onward)};
    for (const Margin* each : fresh_margins(onward)) {
      if (!is_a_touch(*margin, onward) && is_a_touch(*each, onward)) margin = each;
    }
    return describe(onward, onward, *margin, 1);
  }

  [[nodiscard]] EndReason why_none(const Margin& margin) const {
    const bool wall = is_on_wall(solver_, margin);
    if (wall && margin.gauge == Gauge::reaction) return EndReason::chatter;
    if (repels(solver_, point_, margin, 1)) return EndReason::sliding;
    return wall ? EndReason::discontinuity : EndReason::no_convergence;
  }

  static constexpr Effort kOpening{kNewton.thorough, kNewton.iterations_at_start, true, false};

  CurveSolver& solver_;
  const Solution& point_;
  double near_;
  double reach_ = 0;  // Within which all of these close:
  std::vector<int> short_;
  std::vector<int> faint_;
  std::vector<Margin> closing_;
};

}  // namespace

std::optional<Transition> pass_margins(CurveSolver& solver, const Solution& point,
                                       const std::vector<Proximity>& proximities, double reach) {
  return Passing(solver, point, proximities, reach).run();
}

}  // namespace graze::continuation
