#include "simulation/integrator.hpp"

#include <utility>

#include "simulation/hermite.hpp"
#include "simulation/lanes.hpp"
#include "simulation/law.hpp"

namespace graze::simulation {
namespace {

constexpr int kNoSurface = -1;

// One call of Integrator::fly. A lane whose flight ends takes the next that waits.
class Fleet {
 public:
  Fleet(Lanes& lanes, MethodChoice& choice, Flow& flow, std::vector<double> parameters,
        const StateSpace& space, double tolerance, std::span<Flight* const> flights,
        const Pilot& pilot)
      : lanes_(lanes),
        choice_(choice),
        flow_(flow),
        parameters_(std::move(parameters)),
        space_(space),
        sizes_(space.states()),
        tolerance_(tolerance),
        reach_(std::sqrt(tolerance)),
        flights_(flights),
        pilot_(pilot) {
    while (lanes_.used < Lanes::kMost && waiting_ < std::ssize(flights_))
      load(lanes_.used++, waiting_++);
  }

  // One trial step in every lane.
  void advance() {
    const bool implicit = lanes_.rough || choice_.is_implicit();
    if (std::exchange(lanes_.implicit, implicit) != implicit) stale_ = true;
    if (std::exchange(stale_, false)) refresh();
    for (int lane = 0; lane < lanes_.used; ++lane) choose_step(lane);
    lanes_.try_step(tolerance_);
    const std::span<const double> steps(lanes_.step[0], lanes_.used);
    if (!lanes_.rough && choice_.is_due_for_a_look(steps))
      choice_.look(steps, lanes_.error[0], lanes_.fastest_rates(), lanes_.implicit_price());
    for (int lane = 0; lane < lanes_.used; ++lane) judge_step(lane);
    cross_surfaces();
    meet_surfaces();
    for (int lane = lanes_.used - 1; lane >= 0; --lane) {
      const Flight& flight = *seats_[lane].flight;
      if (flight.trouble != Trouble::none || flight.phase >= flight.stop) end_leg(lane);
    }
  }

 private:
  struct Seat {
    Flight* flight = nullptr;
    int index = 0;
    int steps = 0;
    int events = 0;                   // Since the last step.
    double limit = model::kInfinity;  // On the next step, which is to end at an event.
    int crossing = kNoSurface;        // The guard that it has last arrived at,
    double crossed_at = 0;            // at this phase.
    bool rejected = false;            // For the error of its last step.
  };

  // The first thing within a step that it must not pass, as a share of the step.
  struct Obstacle {
    double share = model::kInfinity;
    int surface = kNoSurface;  // If that guard is zero there.
    bool exact = false;
    bool straight = false;  // The guard falls there in about a straight line.
  };

  void load(int lane, int index) {
    Flight& flight = *flights_[index];
    seats_[lane] = {&flight, index};
    const int n = lanes_.model_states;
    const bool is_new = flight.first_size == 0;
    for (int c = 0; c < n && is_new; ++c) {
      const double size =
          std::max(std::abs(flight.state[c]), space_.responses[c]) / space_.sizes[c];
      flight.first_size = std::max({flight.first_size, size, 1.0});
    }
    for (int c = 0; c < n; ++c) {
      const double before = flight.extent.lowest.empty() ? 0 : flight.extent.peak(c);
      lanes_.scales[c][lane] = std::max(before, kIntegrator.floor * space_.sizes[c]);
    }
    flight.extent.lowest.assign(flight.state.begin(), flight.state.begin() + n);
    flight.extent.highest = flight.extent.lowest;
    for (int c = 0; c < lanes_.states; ++c) lanes_.start[c][lane] = flight.state[c];
    if (!flight.mode) flight.slack.clear();
    if (!flight.mode && !flow_.only_crosses()) {
      by_law(lane, [](Law& law) { law.start(); });
      std::copy_n(flight.state.begin(), n, flight.extent.lowest.begin());
      flight.extent.highest = flight.extent.lowest;
    } else if (flight.mode && flight.mode->holds() != 0) {
      by_law(lane, [](Law& law) { law.keep_on_surfaces(); });
    }
    set_inputs(lane);
  }

  template <class Action>
  void by_law(int lane, const Action& action) {
    Flight& flight = *seats_[lane].flight;
    for (int c = 0; c < lanes_.states; ++c) flight.state[c] = lanes_.start[c][lane];
    for (int c = 0; c < lanes_.model_states; ++c)
      sizes_[c] = std::max(lanes_.scales[c][lane],
                           flight.mode ? 0 : std::min(space_.responses[c], space_.sizes[c]));
    parameters_[flow_.varied()] = flight.value;
    Law law(flow_, parameters_, flight, sizes_, tolerance_);
    action(law);
    for (int c = 0; c < lanes_.states; ++c) lanes_.start[c][lane] = flight.state[c];
  }

  void set_inputs(int lane) {
    const Flight& flight = *seats_[lane].flight;
    lanes_.phase[0][lane] = flight.phase;
    lanes_.values()[lane] = flight.value;
    const orbit::Mode mode = flight.mode.value_or(orbit::Mode());
    lanes_.allow_for(mode.holds());
    for (int k = 0; k < lanes_.surfaces; ++k) {
      lanes_.modes(k)[lane] = mode.is_on(k) ? 1 : 0;
      lanes_.holds(k)[lane] = mode.is_held(k) ? 1 : 0;
    }
    stale_ = true;
  }

  void end_leg(int lane) {
    const Seat seat = seats_[lane];
    Flight& flight = *seat.flight;
    flight.steps += seat.steps;
    for (int c = 0; c < lanes_.states; ++c) flight.state[c] = lanes_.start[c][lane];
    if (flight.trouble == Trouble::none && pilot_(seat.index, flight))
      return load(lane, seat.index);
    if (waiting_ < std::ssize(flights_)) return load(lane, waiting_++);

    const int last = --lanes_.used;
    seats_[lane] = seats_[last];
    for (int c = 0; c < lanes_.states; ++c)
      lanes_.start[c][lane] = std::exchange(lanes_.start[c][last], 0.0);
    for (int c = 0; c < lanes_.model_states; ++c) lanes_.scales[c][lane] = lanes_.scales[c][last];
    set_inputs(lane);
    lanes_.step[0][last] = 0;
  }

  void refresh() {
    lanes_.evaluate_start();
    for (int lane = 0; lane < lanes_.used && flow_.exact(); ++lane) {
      std::optional<orbit::Mode>& mode = seats_[lane].flight->mode;
      if (mode) continue;
      mode.emplace();
      for (int k = 0; k < lanes_.surfaces; ++k) {
        if (lanes_.first_levels[k][lane] > 0) mode = mode->across(k);
      }
      set_inputs(lane);
    }
    if (std::exchange(stale_, false)) lanes_.evaluate_start();
  }

  // How far the size of a smoothed switch's level may fall in one step.
  static double room_before_layer(double level) {
    return std::max(kIntegrator.layer_level, (1 - kIntegrator.layer_share) * std::abs(level));
  }

  [[nodiscard]] bool is_exact(int guard) const {
    return guard >= lanes_.surfaces || flow_.is_exact(guard);
  }

  // That makes an exact guard positive.
  [[nodiscard]] double side_of(int lane, int guard) const {
    return guard < lanes_.surfaces && lanes_.modes(guard)[lane] > 0 ? 1 : -1;
  }

  [[nodiscard]] double slack_of(int lane, int guard) const {
    const std::vector<double>& slack = seats_[lane].flight->slack;
    return slack.empty() ? 0 : slack[guard];
  }

  void mind_layers(int lane) {
    Flight& flight = *seats_[lane].flight;
    for (int k = 0; k < lanes_.surfaces && !flow_.exact(); ++k) {
      if (is_exact(k)) continue;
      const double level = lanes_.first_levels[k][lane];
      const double rate = lanes_.first_rates()[lanes_.states + k][lane];
      const double room = kIntegrator.safety * room_before_layer(level);
      if (level * rate < 0 && flight.step * std::abs(rate) > room)
        flight.step = room / std::abs(rate);
    }
  }

  void watch_growth(int lane) {
    Flight& flight = *seats_[lane].flight;
    const int n = lanes_.model_states;
    if (++flight.growth.unwatched < kStiffness.steps_between_spectra * n * n) return;
    flight.growth.unwatched = 0;
    const orbit::Mode mode = flight.mode.value_or(orbit::Mode());
    const double rate = lanes_.fastest_growth(lane);
    if (rate > 0 || mode == flight.growth.mode) flight.growth = {mode, rate};
  }

  void choose_step(int lane) {
    const Seat& seat = seats_[lane];
    Flight& flight = *seat.flight;
    if (!lanes_.implicit) {
      mind_layers(lane);
    } else if (flight.step * flight.growth.rate > 1 &&
               flight.mode.value_or(orbit::Mode()) == flight.growth.mode) {
      flight.step = 1 / flight.growth.rate;
    }
    if (lanes_.rough) flight.step = std::min(flight.step, kThrift.rough_step);
    lanes_.step[0][lane] = std::min({flight.step, flight.stop - flight.phase, seat.limit});
  }

  [[nodiscard]] Obstacle first_obstacle(int lane) const {
    const double h = lanes_.step[0][lane];
    Obstacle first;
    for (int k = 0; k < lanes_.guards; ++k) {
      const bool exact = is_exact(k);
      const double level = lanes_.first_levels[k][lane];
      const double side = exact ? side_of(lane, k) : level > 0 ? 1 : -1;
      const double barrier = exact ? -slack_of(lane, k) : side * level - room_before_layer(level);
      const double from = std::max(side * level - barrier, 0.0);
      const double to = side * lanes_.last_levels[k][lane] - barrier;
      const double leaving = side * h * lanes_.first_rates()[lanes_.states + k][lane];
      const double arriving = side * h * lanes_.last_rates()[lanes_.states + k][lane];
      const double close = kIntegrator.close_approach * (std::abs(leaving) + std::abs(arriving));
      // A cubic lies within the hull of its Bezier points.
      if (std::min({from, from + leaving / 3, to - arriving / 3, to}) > close) continue;

      const Hermite cubic(from, leaving, to, arriving);
      if (const std::optional<double> fall = cubic.first_fall()) {
        const Obstacle met =
            exact ? Obstacle{*fall, k, true,
                             from <= -2 * *fall * leaving && (leaving < 0 || *fall == 0)}
                  : Obstacle{kIntegrator.safety * *fall};
        if (met.share < first.share) first = met;
      } else if (exact && leaving < 0) {
        const double turn = cubic.turns()[0];
        if (std::abs(turn - 0.5) < 0.5 - kIntegrator.near_end && cubic.at(turn) < close &&
            turn < first.share)
          first = {turn, kNoSurface, true};
      }
    }
    return first;
  }

  void judge_step(int lane) {
    Seat& seat = seats_[lane];
    Flight& flight = *seat.flight;
    const double h = lanes_.step[0][lane];
    const double factor = kIntegrator.safety * lanes_.factor[0][lane];
    const bool aimed = h == std::exchange(seat.limit, model::kInfinity);
    if (flight.trouble != Trouble::none) return;
    if (++seat.steps > kIntegrator.most_steps) flight.trouble = Trouble::stiff;
    const bool was_rejected = std::exchange(seat.rejected, !(lanes_.error[0][lane] <= 1));
    if (seat.rejected) {
      // The error of an implicit step does not fall until it resolves the fast motion that it has.
      const bool falls = factor > kIntegrator.least_factor && !(lanes_.implicit && was_rejected);
      flight.step = h * (falls ? factor : kIntegrator.least_factor);
      if (flight.step < kIntegrator.shortest_step) {
        flight.trouble =
            is_beyond(lane, kIntegrator.escaped_if_stuck) ? Trouble::escaped : Trouble::undefined;
      }
      return;
    }
    // Euler's step over this distance is within the tolerance, and so are the rates after it.
    const double stiffness = choice_.fastest_rate() * flight.step;
    const double reach =
        reach_ * (stiffness > 1 ? flight.step / std::sqrt(stiffness) : flight.step);
    const Obstacle obstacle = first_obstacle(lane);
    if (obstacle.straight && obstacle.share * h < reach)
      return arrive(lane, obstacle.surface, obstacle.share * h);
    if (obstacle.share <= 1 &&
        (obstacle.surface == kNoSurface ||
         (1 - obstacle.share) * h >= std::min(reach, kIntegrator.near_end * h))) {
      (obstacle.exact ? seat.limit : flight.step) = obstacle.share * h;
      return;
    }

    // A step that was cut short says little of how long the next may be.
    const double grown = h * std::min(factor, kIntegrator.most_growth);
    flight.step = std::min(h < flight.step && factor >= 1 ? std::max(flight.step, grown) : grown,
                           kIntegrator.longest_step);
    accept_step(lane);
    if (lanes_.implicit) {
      mind_layers(lane);  // While the rates are the step's own slopes.
      watch_growth(lane);
    }
    if (obstacle.surface != kNoSurface)
      return arrive(lane, obstacle.surface, (obstacle.share - 1) * h);
    if (aimed) arrive_if_near(lane, std::min(reach, flight.stop - flight.phase));
  }

  [[nodiscard]] bool is_beyond(int lane, double factor) const {
    const double sizes = factor * seats_[lane].flight->first_size;
    for (int c = 0; c < lanes_.model_states; ++c) {
      if (std::abs(lanes_.start[c][lane]) > sizes * space_.sizes[c]) return true;
    }
    return false;
  }

  void accept_step(int lane) {
    Seat& seat = seats_[lane];
    Flight& flight = *seat.flight;
    const double h = lanes_.step[0][lane];
    for (int c = 0; c < lanes_.model_states; ++c) {
      const double end = lanes_.end()[c][lane];
      const double leaving = h * lanes_.first_rates()[c][lane];
      const double arriving = h * lanes_.last_rates()[c][lane];
      double turn = end;
      if (leaving * arriving < 0) {
        const Hermite cubic(lanes_.start[c][lane], leaving, end, arriving);
        turn = cubic.at(cubic.turns()[0]);
      }
      flight.extent.lowest[c] = std::min({flight.extent.lowest[c], end, turn});
      flight.extent.highest[c] = std::max({flight.extent.highest[c], end, turn});
      lanes_.scales[c][lane] = std::max(lanes_.scales[c][lane], std::abs(end));
    }
    for (int c = 0; c < lanes_.states; ++c) lanes_.start[c][lane] = lanes_.end()[c][lane];
    for (int row = 0; row < lanes_.states + lanes_.guards; ++row)
      lanes_.first_rates()[row][lane] = lanes_.last_rates()[row][lane];
    for (int k = 0; k < lanes_.guards; ++k) {
      lanes_.first_levels[k][lane] = lanes_.last_levels[k][lane];
      if (slack_of(lane, k) > 0 &&
          side_of(lane, k) * lanes_.first_levels[k][lane] > 2 * slack_of(lane, k))
        flight.slack[k] = 0;
    }

    flight.phase = h == flight.stop - flight.phase ? flight.stop : flight.phase + h;
    lanes_.phase[0][lane] = flight.phase;
    if (flight.log != nullptr) flight.log->push_back({flight.phase});
    if (is_beyond(lane, kIntegrator.escaped)) flight.trouble = Trouble::escaped;
    seat.events = 0;
  }

  // After a step that was aimed at a surface, and has stopped short of it.
  void arrive_if_near(int lane, double reach) {
    for (int k = 0; k < lanes_.guards; ++k) {
      const double guard = side_of(lane, k) * lanes_.first_levels[k][lane] + slack_of(lane, k);
      const double fall = -side_of(lane, k) * lanes_.first_rates()[lanes_.states + k][lane];
      if (is_exact(k) && guard > 0 && guard < reach * fall) return arrive(lane, k, guard / fall);
    }
  }

  void arrive(int lane, int guard, double distance) {
    Seat& seat = seats_[lane];
    Flight& flight = *seat.flight;
    for (int c = 0; c < lanes_.states; ++c)
      lanes_.start[c][lane] += distance * lanes_.first_rates()[c][lane];
    lanes_.phase[0][lane] = flight.phase += distance;
    const bool returns = std::exchange(seat.crossing, guard) == guard &&
                         flight.phase - seat.crossed_at < kIntegrator.quick_return;
    seat.crossed_at = flight.phase;
    if (++seat.events > kIntegrator.most_events) flight.trouble = Trouble::ambiguous;
    const bool is_free = flight.slack.empty() && flight.mode.value().holds() == 0;
    (flow_.only_crosses() && !returns && is_free ? crossings_ : meetings_).push_back(lane);
  }

  void log_event(int lane, orbit::SegmentEvent event) {
    Flight& flight = *seats_[lane].flight;
    if (flight.log == nullptr) return;
    State state(lanes_.model_states);
    for (int c = 0; c < std::ssize(state); ++c) state[c] = lanes_.start[c][lane];
    flight.log->push_back(
        {flight.phase, event, flight.mode.value(), std::move(state), flight.slack});
  }

  void meet_surfaces() {
    for (const int lane : std::exchange(meetings_, {})) {
      Flight& flight = *seats_[lane].flight;
      orbit::SegmentEvent event;
      by_law(lane, [&](Law& law) { event = law.meet(seats_[lane].crossing); });
      for (int c = 0; c < lanes_.model_states; ++c) {
        flight.extent.lowest[c] = std::min(flight.extent.lowest[c], flight.state[c]);
        flight.extent.highest[c] = std::max(flight.extent.highest[c], flight.state[c]);
      }
      log_event(lane, event);
      set_inputs(lane);
    }
  }

  // Plain crossings, of all lanes together.
  // A neighbouring motion crosses earlier by g_x y / g', and has the new field for that long.
  void cross_surfaces() {
    if (crossings_.empty()) return;
    const int n = lanes_.model_states;
    const bool with_variation = lanes_.states > n;
    std::array<double, Lanes::kMost> leads;
    const auto add_field = [&](double sign) {
      for (const int lane : crossings_) {
        for (int c = 0; c < n; ++c)
          lanes_.start[n + c][lane] += sign * leads[lane] * lanes_.first_rates()[c][lane];
      }
    };
    if (with_variation) {
      lanes_.evaluate_start();
      for (const int lane : crossings_) {
        const int k = seats_[lane].crossing;
        const double speed = lanes_.first_rates()[lanes_.states + k][lane];
        leads[lane] = speed == 0 ? 0 : lanes_.level_variations[k][lane] / speed;
      }
      add_field(-1);
    }
    for (const int lane : crossings_) {
      Flight& flight = *seats_[lane].flight;
      flight.mode = flight.mode.value().across(seats_[lane].crossing);
      std::swap(flight.step, flight.step_in_last_mode);
      log_event(lane, {orbit::EventKind::crossing, seats_[lane].crossing});
      set_inputs(lane);
    }
    if (with_variation) {
      lanes_.evaluate_start();
      add_field(1);
    }
    crossings_.clear();
  }

  Lanes& lanes_;
  MethodChoice& choice_;
  Flow& flow_;
  std::vector<double> parameters_;
  const StateSpace& space_;
  std::vector<double> sizes_;
  double tolerance_;
  double reach_;
  std::span<Flight* const> flights_;
  const Pilot& pilot_;
  int waiting_ = 0;
  std::array<Seat, Lanes::kMost> seats_;
  std::vector<int> crossings_;  // The lanes that have arrived at a surface, to cross it,
  std::vector<int> meetings_;   // or to have the Law decide.
  bool stale_ = false;          // Some lane's first rates are not those at its start.
};

}  // namespace

void Integrator::fly(std::span<Flight* const> flights, double tolerance, const Pilot& pilot) {
  constexpr int kOverhead = 12;  // A step of the lanes costs as much as so many more of them.
  if (flights.empty()) return;
  const bool with_variation = std::ssize(flights[0]->state) > space_.states();
  Lanes lanes(flow_, with_variation, parameters_, space_);
  lanes.rough = with_variation && space_.is_large_structure() && tolerance >= kSettling.tolerance;
  Fleet fleet(lanes, choice_, flow_, parameters_, space_, tolerance, flights, pilot);
  while (lanes.used > 0) {
    heartbeat_();
    const double size = flow_.size() * (lanes.rough || is_implicit() ? lanes.implicit_price() : 1);
    work_of_a_step_ = std::max(1.0, size / kIntegrator.unit_size);
    work_ += (with_variation ? 2 : 1) * (lanes.used + kOverhead) * work_of_a_step_;
    fleet.advance();
  }
}

void Integrator::fly(std::vector<Flight>& flights, double tolerance, const Pilot& pilot) {
  std::vector<Flight*> all;
  all.reserve(flights.size());
  for (Flight& flight : flights) all.push_back(&flight);
  fly(all, tolerance, pilot);
}

void Integrator::fly(Flight& flight, double tolerance, const std::function<bool()>& pilot) {
  fly(std::array{&flight}, tolerance, [&](int /*index*/, Flight& /*same*/) { return pilot(); });
}

std::vector<double> Integrator::parameters_at(double value) const {
  std::vector<double> parameters = parameters_;
  parameters[flow_.varied()] = value;
  return parameters;
}

double Integrator::period_at(double value) const {
  return kTurn / frequency_at(model(), parameters_at(value));
}

}  // namespace graze::simulation
