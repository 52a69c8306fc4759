#include "simulation/motions/survey.hpp"

#include <deque>
#include <map>
#include <utility>

#include "simulation/motions/shooting.hpp"
#include "simulation/motions/track.hpp"

namespace graze::simulation {
namespace {

class Survey {
 public:
  Survey(Integrator& integrator, std::vector<Place>& places, const std::vector<Start>& starts,
         Patience patience)
      : integrator_(integrator),
        space_(integrator.space()),
        places_(places),
        starts_(starts),
        periodic_only_(patience.periodic_only),
        finely_(patience.finely),
        last_start_(integrator.work() + patience.work),
        spell_(patience.work),
        last_work_(last_start_ +
                   spell_ * (periodic_only_ ? kSettling.spells_for_probes : kSettling.spells)),
        next_thinning_((last_start_ + last_work_) / 2),
        thrifty_(space_.states() > kThrift.most_small_states && std::isfinite(patience.work)),
        traps_(places.size()) {
    if (thrifty_) last_start_ = std::lerp(last_start_, last_work_, kThrift.starts_in_overtime);
    for (std::size_t place = 0; place < places.size(); ++place) {
      for (int k = 0; k < std::ssize(places[place].motions); ++k) set_trap(place, k);
    }
  }

  std::vector<int> run() {
    while (integrator_.work() < last_work_) {
      std::vector<Runner*> flying = next_to_fly();
      if (flying.empty()) break;
      for (Runner* runner : flying) runner->track.take_off(!periodic_only_);
      const double before = integrator_.work();
      for (const bool with_variation : {false, true}) {
        fly(flying, with_variation, false);
        fly(flying, with_variation, true);
      }
      work_of_a_period_ = (integrator_.work() - before) / (kSettling.leg * std::ssize(flying));
      std::erase_if(flying, [](const Runner* runner) {
        return runner->fate || !runner->track.is_due_for_a_look();
      });
      if (integrator_.work() >= last_work_) break;
      find_orbits(flying);
      for (Runner* runner : flying) look_at(*runner);
      choose_leaders(flying);
      release_followers();
    }
    std::vector<int> fates;
    fates.reserve(runners_.size());
    for (const Runner& runner : runners_) fates.push_back(runner.fate.value_or(kUnsettled));
    return fates;
  }

 private:
  struct Runner {
    Track track;
    int place = 0;
    std::optional<int> fate = {};
    const Runner* leader = nullptr;  // Whose fate it waits for.
    bool leads = false;
    bool finely = false;
    Track::Recurrence worth_a_guess = {};
    Extent seen = {};  // At its last look.
    int age_to_wait = kSettling.age_to_wait;
    int trap = -1;  // The motion that it has been near for the last `dwell` periods.
    int dwell = 0;
    int dwell_foreseen = 0;
  };

  // A stable orbit, with its scales at hand.
  struct Trap {
    int motion = 0;
    std::vector<double> scales;
  };

  std::vector<Runner*> next_to_fly() {
    std::erase_if(open_, [](const Runner* runner) { return runner->fate.has_value(); });
    std::vector<Runner*> flying;
    std::ranges::copy_if(open_, std::back_inserter(flying),
                         [](const Runner* runner) { return runner->leader == nullptr; });
    double most = std::clamp<double>(
        kSettling.in_flight * kSettling.costly_step / integrator_.work_of_a_step(),
        kSettling.costly_in_flight, kSettling.in_flight);
    if (thrifty_) most = std::min(most, affordable_flights());
    while (std::ssize(flying) < most && runners_.size() < starts_.size() &&
           integrator_.work() < last_start_) {
      const Start& start = starts_[runners_.size()];
      runners_.push_back({{space_, places_[start.place].value, start.state}, start.place});
      runners_.back().finely = finely_;
      open_.push_back(&runners_.back());
      flying.push_back(&runners_.back());
    }
    const bool can_finish =
        thrifty_ && kThrift.least_life * work_of_a_period_ * std::ssize(flying) < work_left();
    if (integrator_.work() > next_thinning_ && !can_finish) thin_out(flying);
    return flying;
  }

  [[nodiscard]] double work_left() const { return last_work_ - integrator_.work(); }

  // It is better to finish few starts than none.
  [[nodiscard]] double affordable_flights() const {
    if (runners_.empty()) return kThrift.pioneers;
    int life = kThrift.least_life;
    for (const Runner& runner : runners_)
      life = std::max(life, (runner.fate ? 1 : 2) * runner.track.age());
    life = std::min(life, kSettling.age_of_chaos);
    return std::floor((1 - kThrift.share_for_newton) * work_left() /
                      std::max(life * work_of_a_period_, work_of_a_guess_));
  }

  [[nodiscard]] double affordable_guesses() const {
    if (!thrifty_) return model::kInfinity;
    if (work_of_a_guess_ == 0) return kThrift.first_guesses;
    return std::floor(kThrift.share_for_newton * work_left() / work_of_a_guess_);
  }

  // Starts far up a stiffening spring can cost a hundred times as much as the others.
  void thin_out(std::vector<Runner*>& flying) {
    next_thinning_ += spell_;
    std::ranges::stable_sort(flying, {}, [](const Runner* runner) {
      return runner->leads ? 0 : runner->track.flight.steps / std::max(runner->track.age(), 1);
    });
    const auto kept = std::max<std::size_t>(flying.size() / 2, kSettling.fewest_in_flight);
    for (; flying.size() > kept; flying.pop_back()) flying.back()->fate = kUnsettled;
  }

  void set_trap(std::size_t place, int k) {
    const Motion& motion = places_[place].motions[k];
    if (motion.is_stable_orbit) traps_[place].push_back({k, space_.scales(motion.extent)});
  }

  int add_motion(int place, Motion motion) {
    std::vector<Motion>& known = places_[place].motions;
    for (int k = 0; k < std::ssize(known); ++k) {
      if (is_same_motion(known[k], motion, space_)) return k;
    }
    known.push_back(std::move(motion));
    set_trap(place, static_cast<int>(known.size()) - 1);
    return static_cast<int>(known.size()) - 1;
  }

  // The nearest stable orbit within reach, or -1.
  [[nodiscard]] int trap_near(const Runner& runner, double reach) const {
    int nearest = -1;
    for (const Trap& trap : traps_[runner.place]) {
      for (const State& point : places_[runner.place].motions[trap.motion].points) {
        const double distance =
            space_.distance(point.data(), runner.track.flight.state.data(), trap.scales);
        if (distance < reach) std::tie(reach, nearest) = std::pair(distance, trap.motion);
      }
    }
    return nearest;
  }

  [[nodiscard]] double distance_to_foreseen(const Runner& runner) const {
    const Flight& flight = runner.track.flight;
    double nearest = model::kInfinity;
    for (const State& point : places_[runner.place].foreseen) {
      nearest = std::min(nearest, space_.distance(point.data(), flight.state.data(),
                                                  space_.scales(flight.extent)));
    }
    return nearest;
  }

  bool goes_on(Runner& runner) const {
    const bool leg_goes_on = runner.track.note_period();
    const int trap = trap_near(runner, kSettling.capture);
    runner.dwell = trap == std::exchange(runner.trap, trap) ? runner.dwell + 1 : 1;
    if (trap >= 0 && runner.dwell >= kSettling.dwell + places_[runner.place].motions[trap].periods)
      runner.fate = trap;
    runner.dwell_foreseen =
        distance_to_foreseen(runner) < kSettling.capture ? runner.dwell_foreseen + 1 : 0;
    if (runner.dwell_foreseen > kSettling.dwell && !runner.fate) runner.fate = kForeseen;
    return leg_goes_on && !runner.fate && integrator_.work() < last_work_;
  }

  void fly(std::vector<Runner*> runners, bool with_variation, bool finely) {
    std::erase_if(runners, [&](const Runner* runner) {
      return runner->track.has_variation() != with_variation || runner->finely != finely;
    });
    std::vector<Flight*> flights;
    flights.reserve(runners.size());
    for (Runner* runner : runners) flights.push_back(&runner->track.flight);
    integrator_.fly(flights, finely ? kSettling.fine_tolerance : kSettling.tolerance,
                    [&](int index, Flight& /*flight*/) { return goes_on(*runners[index]); });
    for (Runner* runner : runners) {
      const Flight& flight = runner->track.flight;
      if (flight.trouble == Trouble::escaped) {
        runner->fate = add_motion(runner->place, {MotionKind::unbounded});
      } else if (flight.trouble != Trouble::none) {
        runner->fate = is_lawless(flight.trouble) ? kLawless : kUnsettled;
      }
      int& longest = places_[runner->place].longest_transient;
      if (runner->fate >= 0) longest = std::max(longest, runner->track.age());
    }
  }

  // A motion on a torus nearly repeats too, and a long guess is costly. But it comes no nearer.
  static bool closes_in(Runner& runner, const Track::Recurrence& again) {
    Track::Recurrence& wanted = runner.worth_a_guess;
    if (wanted.periods != again.periods) {
      wanted = {again.periods,
                again.periods <= kSettling.short_period
                    ? model::kInfinity
                    : std::max(kSettling.closing * again.distance, kSettling.repeats)};
    }
    return again.distance < wanted.distance;
  }

  void find_orbits(const std::vector<Runner*>& runners) {
    std::map<int, std::vector<Guess>> by_place;
    double left = affordable_guesses();
    for (Runner* runner : runners) {
      if (left < 1) break;
      const std::optional<Track::Recurrence> again = runner->track.recurrence();
      if (!again || runner->trap >= 0 || !closes_in(*runner, *again)) continue;
      if (again->distance > kSettling.under_way * distance_to_foreseen(*runner)) continue;
      const Guess guess{runner->track.flight.value, runner->track.state(), again->periods,
                        runner->track.extent()};
      std::vector<Guess>& others = by_place[runner->place];
      const auto is_alike = [&](const auto& other) {
        return other.periods == guess.periods &&
               space_.distance(guess.extent, other.extent) < 2 * kSettling.nearly_repeats;
      };
      if (std::ssize(others) < kSettling.guesses_at_a_place &&
          std::ranges::none_of(others, is_alike)) {
        others.push_back(guess);
        --left;
        runner->worth_a_guess.distance = kSettling.closing * again->distance;
      }
    }
    std::vector<Guess> guesses;
    std::vector<int> owners;
    for (auto& [place, own] : by_place) {
      owners.insert(owners.end(), own.size(), place);
      std::ranges::move(own, std::back_inserter(guesses));
    }
    const double before = integrator_.work();
    std::vector<std::optional<Motion>> found =
        shoot(integrator_, std::move(guesses), thrifty_ ? last_work_ : model::kInfinity);
    if (!found.empty()) work_of_a_guess_ = (integrator_.work() - before) / std::ssize(found);
    for (std::size_t k = 0; k < found.size(); ++k) {
      if (found[k]) add_motion(owners[k], std::move(*found[k]));
    }
  }

  void look_at(Runner& runner) {
    const Track& track = runner.track;
    runner.seen = track.extent();
    const bool last = track.age() >= (periodic_only_ ? kSettling.oldest_probe : kSettling.oldest);
    if (trap_near(runner, kSettling.capture) >= 0 && !last) return;
    const int approached = trap_near(runner, kSettling.approach);
    if (track.age() >= kSettling.age_to_judge && approached >= 0 &&
        (last || track.is_dying_down() || track.repeats_within(kSettling.all_but_repeats))) {
      runner.fate = approached;
    } else if (periodic_only_) {
      if (track.age() >= kSettling.age_to_give_up && !track.is_dying_down())
        runner.fate = kUnsettled;
    } else if (!runner.finely && track.age() >= kSettling.age_of_variation &&
               track.repeats_within(kSettling.repeats)) {
      runner.finely = true;  // Newton's method has found nothing, so it may be the steps' own work.
    } else if (auto motion = track.verdict(integrator_.period_at(track.flight.value), last)) {
      runner.fate = add_motion(runner.place, std::move(*motion));
    }
    if (last && !runner.fate) runner.fate = kUnsettled;
  }

  [[nodiscard]] bool is_irregular(const Runner& runner, int fate) const {
    return fate >= 0 && !places_[runner.place].motions[fate].is_stable_orbit &&
           places_[runner.place].motions[fate].kind != MotionKind::unbounded;
  }

  // Whether a motion that still looks irregular is likely to stay so.
  [[nodiscard]] bool has_outlasted_transients(const Runner& runner) const {
    return runner.track.age() >=
           std::min(kSettling.outlasts * places_[runner.place].longest_transient,
                    kSettling.age_of_chaos);
  }

  void choose_leaders(const std::vector<Runner*>& flying) {
    std::map<int, std::vector<Runner*>> leaders;
    for (Runner* runner : open_) {
      if (runner->leads) leaders[runner->place].push_back(runner);
    }
    for (Runner* runner : flying) {
      if (runner->fate || runner->track.age() < runner->age_to_wait ||
          !has_outlasted_transients(*runner) || runner->track.is_dying_down() ||
          runner->track.is_growing() || trap_near(*runner, kSettling.approach) >= 0)
        continue;
      const Extent& extent = runner->seen;
      const std::vector<Motion>& known = places_[runner->place].motions;
      for (int k = 0; k < std::ssize(known) && !runner->fate; ++k) {
        if (is_irregular(*runner, k) && space_.distance(known[k].extent, extent) < kSettling.alike)
          runner->fate = k;
      }
      std::vector<Runner*>& others = leaders[runner->place];
      if (runner->fate || runner->leads) continue;
      const auto alike = std::ranges::find_if(others, [&](const Runner* other) {
        return !other->fate && space_.distance(other->seen, extent) < kSettling.alike;
      });
      if (alike != others.end()) {
        runner->leader = *alike;
        (*alike)->leads = true;
      } else {
        others.push_back(runner);
      }
    }
  }

  void release_followers() {
    for (Runner* follower : open_) {
      Runner& runner = *follower;
      if (runner.leader == nullptr || !runner.leader->fate) continue;
      const Runner& leader = *std::exchange(runner.leader, nullptr);
      runner.age_to_wait = 2 * runner.track.age();
      const bool stayed_alike = is_irregular(leader, *leader.fate) &&
                                has_outlasted_transients(runner) &&
                                space_.distance(leader.seen, runner.seen) < 2 * kSettling.alike;
      if (stayed_alike || leader.fate == kUnsettled) runner.fate = leader.fate;
    }
  }

  Integrator& integrator_;
  const StateSpace& space_;
  std::vector<Place>& places_;
  const std::vector<Start>& starts_;
  bool periodic_only_;
  bool finely_;
  double last_start_;  // In the integrator's work.
  double spell_;
  double last_work_;
  double next_thinning_;
  bool thrifty_;
  double work_of_a_period_ = 0;           // Of one motion, in the last leg.
  double work_of_a_guess_ = 0;            // Among the last.
  std::vector<std::vector<Trap>> traps_;  // For each place.
  std::deque<Runner> runners_;
  std::vector<Runner*> open_;  // Those without a fate.
};

}  // namespace

std::vector<int> settle(Integrator& integrator, std::vector<Place>& places,
                        const std::vector<Start>& starts, Patience patience) {
  return Survey(integrator, places, starts, patience).run();
}

}  // namespace graze::simulation
