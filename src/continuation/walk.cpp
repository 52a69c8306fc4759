#include "continuation/walk.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/lift.hpp"
#include "continuation/passage.hpp"
#include "continuation/waypoints.hpp"

namespace graze::continuation {
namespace {

// What a step aims at, before the settings' step_scale. Half as much again is still accepted.
constexpr double kLongestStep = 0.2;
constexpr double kBend = 0.3;
constexpr double kTwist = 0.03;
constexpr double kRisk = 0.5;
constexpr double kStrideOutside = 2.5;  // Outside the windows, steps are this much longer.

constexpr double kShortestStep = 1e-10;
// A test function that is still not smooth on this scale has a jump, and shorter steps do not help.
constexpr double kShortestWatchedStep = 1e-7;
constexpr int kMostStepsOutside = 600;
constexpr int kMostTurnsOutside = 6;
constexpr double kUnbounded = 1e7;

class Walk {
 public:
  Walk(CurveSolver& solver, const Point& start, const FollowOptions& options,
       std::vector<Station>& stations)
      : solver_(solver),
        options_(options),
        scale_(options.in_passing ? 1 : solver.engine().settings.step_scale),
        stations_(stations),
        here_(start),
        watch_(solver, start),
        step_(options.first_step * scale_) {}

  CurveEnd run() {
    try {
      stations_.push_back(make_station(solver_, here_, is_on_mark(solver_, here_, options_.marks)));
      clearances_ = clearances(solver_, here_);
      for (int steps = 0; !end_; ++steps) {
        check_limits(steps);
        if (!end_ && !pass()) advance();
      }
    } catch (const std::runtime_error& error) {
      return early_end(EndReason::internal_error, position(), error.what());
    }
    if (*end_ < EndReason::no_start) return {*end_, {}};
    return solver_.wants(here_) ? early_end(*end_, position()) : CurveEnd{};
  }

 private:
  [[nodiscard]] std::string position() const {
    return describe_position(solver_.engine().model(), solver_.ranges(), here_.orbit.parameters);
  }

  void check_limits(int steps) {
    for (int k = 0; k <= solver_.leading(); ++k) {
      const Range& range = solver_.ranges()[k];
      const double value = here_.orbit.parameters[range.parameter];
      const bool rising = here_.rate(k) > 0;
      if (rising ? value >= range.search_high : value <= range.search_low) end_ = EndReason::window;
    }
    if (end_) return;
    if (steps_outside_ > kMostStepsOutside || turns_outside_ > kMostTurnsOutside)
      end_ = EndReason::window;
    if (steps >= solver_.engine().settings.max_steps) end_ = EndReason::step_limit;
    if (solver_.growth(here_) > kUnbounded) end_ = EndReason::unbounded;
  }

  // Adds a station, unless the curve has ended, and sees whether it ends there.
  void add(Station station) {
    if (end_) return;
    // Beyond a pitchfork a side branch goes on as its own mirror image.
    if (station.pitchfork) end_ = EndReason::junction;
    const bool first_was_here = station.landmark && station.special != PointKind::branch_point;
    stations_.push_back(std::move(station));
    const Station& added = stations_.back();
    if (!first_was_here) return;
    for (int k = 0; k <= solver_.leading(); ++k) {
      const Range& range = solver_.ranges()[k];
      const double value = added.coordinates[k];
      if (added.special || (value != range.search_low && value != range.search_high)) continue;
      end_ = k < solver_.first_given() ? EndReason::junction : EndReason::window;
      return;
    }
    // Every closed curve has turns, so it is known by a landmark that comes again.
    const auto first =
        std::find_if(stations_.begin(), stations_.end(), [&](const Station& earlier) {
          return added.arclength - earlier.arclength > 1e-4 && is_same_landmark(earlier, added);
        });
    if (first == stations_.end()) return;
    stations_.erase(stations_.begin(), first);
    const double arclength = stations_.back().arclength;
    stations_.back() = stations_.front();
    stations_.back().arclength = arclength;
    end_ = EndReason::closed;
  }

  bool pass() {
    std::optional<Passage> passage = find_passage(solver_, here_, clearances_);
    if (!passage) return false;
    if (passage->station) {
      passage->station->arclength = arclength_;
      add(std::move(*passage->station));
    }
    if (!passage->onward) {
      end_ = end_.value_or(passage->reason);
      return true;
    }
    here_ = std::move(*passage->onward);
    clearances_ = clearances(solver_, here_);
    watch_ = Watch(solver_, here_);
    cubic_ = {};
    step_ = options_.first_step * scale_;
    return true;
  }

  // Takes one step, as much shorter than planned as it has to be.
  void advance() {
    stride_ = options_.in_passing || !solver_.wants(here_) ? kStrideOutside : scale_;
    step_ = std::min({step_, kLongestStep * stride_ / std::max(here_.speed, 0.3),
                      longest_step(clearances_, 1, scale_)});
    for (double most_growth = 2.5; step_ >= kShortestStep; most_growth = 1) {
      failure_ = EndReason::no_convergence;
      const Verdict verdict = attempt();
      step_ *= std::min(verdict.factor, verdict.accepted ? most_growth : 0.7);
      if (verdict.accepted) return;
    }
    end_ = solver_.mesh_is_full() ? EndReason::mesh_limit : failure_;
  }

  struct Verdict {
    bool accepted = false;
    double factor = 0.35;  // For the next step's length.
  };

  Verdict attempt() {
    orbit::Orbit guess = cubic_.orbit_at(here_, step_, solver_.free());
    fix_gauge(solver_, guess, here_.orbit);
    std::optional<Point> next =
        solver_.correct(std::move(guess), Hyperplane{cubic_.direction_at(here_, step_)},
                        {.tolerance = 1e-5 * step_ * here_.speed});
    if (!next || !solver_.is_genuine(*next)) return {};
    Cubic cubic(here_, *next, solver_.free());
    const double leeway = std::min(stride_, 1.3);
    const double strain =
        std::max(cubic.bend() / (kBend * leeway), std::sqrt(cubic.twist() / (kTwist * leeway)));
    if (!(strain < 1.5) || cubic.length() > 2 * step_)
      return {false, std::max(0.2, std::min(0.9 / strain, 0.5))};

    solver_.survey(*next);
    if (!next->obeys_switches) {
      failure_ = EndReason::sliding;
      return {};
    }
    std::vector<Clearance> ahead = clearances(solver_, *next);
    if (cubic.length() > 2.5 * longest_step(ahead, -1, scale_) + kShortestWatchedStep)
      return {false, 0.5};
    std::optional<Point> refined;
    if (next->worst_coarseness > 1) {
      refined = refine_mesh(*next);
      if (!refined) return {};
    }

    const Point& best = refined ? *refined : *next;
    const Step step{
        here_,
        *next,
        cubic,
        evaluate_tests(best),
        unstable_count(best.multipliers),
        solver_.wants(here_, cubic.length() / 2) || solver_.wants(best, cubic.length() / 2)};
    const bool watching = !options_.in_passing && step.distance() > kShortestWatchedStep;
    const double risk = watching ? watch_.risk(step) : 0;
    const double factor = std::min(1 / strain, std::sqrt(kRisk / risk));
    if (risk > 1) return {false, std::max(factor, 0.2)};
    if (!record(step, best)) return {};

    step_ *= next->speed / best.speed;
    cubic_ = refined ? Cubic() : std::move(cubic);
    here_ = std::move(refined ? *refined : *next);
    if (refined) {
      steps_on_mesh_ = 0;
      clearances_ = clearances(solver_, here_);
    } else {
      clearances_ = std::move(ahead);
      if (!end_) keep_mesh_fit();
    }
    return {true, std::max(factor, 0.5)};
  }

  std::optional<Point> refine_mesh(const Point& coarse) {
    std::optional<Point> point = solver_.remesh(coarse, Hyperplane{});
    for (int round = 0; point && point->worst_coarseness > 1 && round < 6; ++round) {
      point = solver_.remesh(*point, Hyperplane{});
    }
    return point && point->worst_coarseness <= 1 && point->obeys_switches ? point : std::nullopt;
  }

  bool record(const Step& step, const Point& end) {
    std::optional<std::vector<Sighting>> sightings =
        options_.in_passing ? std::vector<Sighting>() : watch_.sightings(step);
    if (!sightings) return false;
    const auto turns = static_cast<int>(sightings->size());
    std::optional<std::vector<Station>> within =
        waypoints(solver_, step, std::move(*sightings), options_.marks);
    if (!within) return false;

    for (Station& station : *within) {
      station.arclength += arclength_;
      add(std::move(station));
    }
    arclength_ += step.distance();
    Station last = make_station(solver_, end, is_on_mark(solver_, end, options_.marks));
    last.arclength = arclength_;
    add(std::move(last));
    watch_.accept(step);
    steps_outside_ = step.wanted ? 0 : steps_outside_ + 1;
    turns_outside_ = step.wanted ? 0 : turns_outside_ + turns;
    return true;
  }

  // Changes the mesh before it fails, and now and then tries a smaller one.
  void keep_mesh_fit() {
    const std::vector<orbit::Anchor> anchors = solver_.deserved_anchors(here_);
    const bool same_ties = has_anchors(here_.orbit, anchors);
    const bool strained = here_.worst_coarseness > 0.92;
    const int intervals = here_.orbit.mesh.intervals();
    if (same_ties && !strained && (++steps_on_mesh_ < 4 || intervals == model::kLanes)) return;
    steps_on_mesh_ = 0;

    // Interpolation alone will do, unless its error would show in the next step.
    if (same_ties && step_ > 1e4 * solver_.mesh_tolerance()) {
      const orbit::Resampler moved = solver_.resample(here_, anchors);
      const int wanted = moved.orbit().mesh.intervals();
      if ((!strained && wanted >= intervals) || wanted > solver_.most_intervals()) return;
      Point carried = here_;
      cubic_.carry(moved);
      carried.tangent = moved.carry(here_.tangent);
      carried.orbit = moved.orbit();
      carried.metric = solver_.metric_at(carried.orbit);
      carried.motion = carried.metric.at_fixed_phases(carried.orbit, carried.tangent);
      here_ = std::move(carried);
    } else if (same_ties && !strained) {
      return;
    } else if (std::optional<Point> moved = refine_mesh(here_)) {
      step_ *= here_.speed / moved->speed;
      here_ = std::move(*moved);
      clearances_ = clearances(solver_, here_);
      cubic_ = {};
    }
  }

  CurveSolver& solver_;
  const FollowOptions& options_;
  double scale_;
  std::vector<Station>& stations_;

  Point here_;
  std::vector<Clearance> clearances_;
  Cubic cubic_;
  Watch watch_;
  double step_;
  double stride_ = 1;
  double arclength_ = 0;
  int steps_on_mesh_ = 0;
  int steps_outside_ = 0;
  int turns_outside_ = 0;
  EndReason failure_ = EndReason::no_convergence;
  std::optional<EndReason> end_;
};

}  // namespace

CurveEnd walk(CurveSolver& solver, const Point& start, const FollowOptions& options,
              std::vector<Station>& stations) {
  return Walk(solver, start, options, stations).run();
}

}  // namespace graze::continuation
