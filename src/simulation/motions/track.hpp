// One start, and what has been seen of its motion. It is looked at now and then, and each look
// takes in the periods since the one before.
#pragma once

#include <optional>

#include "simulation/flight.hpp"
#include "simulation/motions/motion.hpp"

namespace graze::simulation {

class Track {
 public:
  /// `space` must outlive it.
  Track(const StateSpace& space, double value, State state);

  Flight flight;

  /// In forcing periods.
  [[nodiscard]] int age() const { return age_; }
  [[nodiscard]] State state() const { return {flight.state.begin(), flight.state.begin() + n_}; }
  [[nodiscard]] bool has_variation() const { return std::ssize(flight.state) > n_; }

  /// Before each leg. Only one that is `to_be_judged` gets a variation.
  void take_off(bool to_be_judged);
  /// At the end of each period. Returns whether the leg goes on.
  bool note_period();
  [[nodiscard]] bool is_due_for_a_look() const { return age_ == next_look_; }

  // At a look:

  [[nodiscard]] Extent extent() const { return space_->wrapped(now_.extent); }
  struct Recurrence {
    int periods = 0;
    double distance = 0;
  };
  /// The least number of periods after which it nearly repeats.
  [[nodiscard]] std::optional<Recurrence> recurrence() const;
  [[nodiscard]] bool repeats_within(double distance) const;
  [[nodiscard]] bool is_dying_down() const;
  [[nodiscard]] bool is_growing() const;
  /// The motion that it has shown itself to be, if Newton's method finds no stable orbit there.
  /// `period` is that of the forcing. At the `last` look, less evidence will do.
  [[nodiscard]] std::optional<Motion> verdict(double period, bool last) const;

 private:
  struct Stage {
    Extent extent;
    std::vector<double> strides;  // For each state, the sum of squares of its changes in a period.
    std::vector<int> turns;
    int periods = 0;
  };

  [[nodiscard]] const double* earlier(int periods) const;
  [[nodiscard]] double size_of(const Stage& stage) const;
  /// How its changes from one period to the next compare with those before the last look.
  [[nodiscard]] double stride_ratio() const;
  [[nodiscard]] std::optional<MotionKind> kind_by_growth(bool last) const;
  [[nodiscard]] std::optional<Motion> exact_orbit(int periods, double period) const;

  const StateSpace* space_;
  int n_;
  int age_ = 0;
  int next_look_ = 0;

  int looks_growing_ = 0;
  int looks_with_variation_ = 0;
  double growth_ = 0;  // The logarithm of the variation's, since the first of those.
  int periods_grown_ = 0;
  std::vector<double> history_;  // A ring of the last states.
  Stage now_;
  Stage before_;
};

}  // namespace graze::simulation
