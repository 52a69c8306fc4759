// Trial steps of order 5 for many motions abreast: explicit ones by Dormand and Prince's method, or
// implicit ones by a Rosenbrock method. Each lane has its own phase, step, mode and value of the
// varied parameter.
#pragma once

#include <array>

#include "simulation/flow.hpp"
#include "simulation/state_space.hpp"

namespace graze::simulation {

class Lanes {
 public:
  static constexpr int kMost = 64;  ///< Enough to hide the cost of interpreting the tape.
  static constexpr int kStages = 7;

  /// A quantity with several components, in every lane.
  class Rows {
   public:
    explicit Rows(int count) : values_(static_cast<std::size_t>(count) * kMost) {}
    double* operator[](int row) { return values_.data() + row * kMost; }
    const double* operator[](int row) const { return values_.data() + row * kMost; }

   private:
    model::Buffer values_;
  };

  /// The arguments must outlive it.
  Lanes(Flow& flow, bool with_variation, const std::vector<double>& parameters,
        const StateSpace& space);

  const int model_states;
  const int states;  ///< With the variation.
  const int surfaces;
  int guards = 0;  ///< As in Flow.

  /// From now on these surfaces may hold a motion too.
  void allow_for(std::uint64_t holds);

  // What the caller sets.
  bool implicit = false;
  bool rough = false;  ///< The errors of the variation do not count.
  int used = 0;        ///< The first so many lanes.
  Rows start{states};
  Rows scales{model_states};  ///< The least size that each state's error is relative to.
  Rows phase{1};
  Rows step{1};
  double* values() { return input_[states]; }
  double* modes(int surface) { return input_[states + 1 + surface]; }
  double* holds(int surface) { return modes(surfaces + surface); }

  /// Gives `first_rates`, `first_levels` and `level_variations` at `start`.
  void evaluate_start();
  /// From those, the rest. No lanes may have been added since. An implicit step replaces the rates
  /// at both ends by the slopes of its own polynomial.
  void try_step(double tolerance);
  /// The cost of an implicit step over that of an explicit one.
  double implicit_price();
  /// For each lane, about the greatest size of an eigenvalue at `start`.
  const double* fastest_rates();
  /// That of the unstable ones, at the start of an implicit step that was just tried. 0 if none.
  double fastest_growth(int lane);

  Rows& first_rates() { return rates_.front(); }  ///< Of the states, and then of the guards.
  Rows& last_rates() { return rates_.back(); }
  Rows first_levels{2 * surfaces};  ///< The guards.
  Rows last_levels{2 * surfaces};
  Rows level_variations{surfaces};
  [[nodiscard]] const Rows& end() const { return input_; }
  Rows error{1};   ///< The square of its ratio to the tolerance.
  Rows factor{1};  ///< By which the step would have to change to meet the tolerance exactly.

 private:
  [[nodiscard]] int padded() const { return model::round_up_to_lanes(used); }
  Rosenbrock& rosenbrock() { return flow_.rosenbrock(states > model_states, holds_); }
  model::Batch batch_at(const Rows& inputs, const Rows& phases) const;
  model::Batch batch_at_start();
  void evaluate(int stage);
  void step_explicitly();
  void step_implicitly();
  void read_guards(const model::Batch& batch, Rows& rates, Rows& levels);
  void check_moving_levels();
  template <model::VectorPath>
  void copy_outputs(const model::Tape& tape, int first, int count, double* to) const;
  template <model::VectorPath>
  void go_to_stage(int stage);
  template <model::VectorPath>
  void estimate_errors(double tolerance);

  Flow& flow_;
  std::uint64_t holds_ = 0;
  model::Tape* tape_ = nullptr;
  const std::vector<double>& parameters_;
  const StateSpace& space_;
  // Guards of which the states' errors say nothing: reactions, and levels that move with the phase.
  struct MovingLevel {
    int surface;
    bool by_itself;  // Even where it holds no motion.
  };
  std::vector<MovingLevel> moving_levels_;
  std::vector<int> unrelated_;  // The states that are measured against their own size.
  const int inputs_ = states + 1 + 2 * surfaces;  // Flow's. The slopes of the states follow.
  Rows input_{inputs_ + states};
  Rows stage_phase_{1};
  std::vector<Rows> rates_{kStages, Rows(states + 2 * surfaces)};
  // For implicit steps.
  Rows origin_{inputs_ + states};
  Rows errors_{states + 2 * surfaces};
  Rows middle_levels_{2 * surfaces};
};

}  // namespace graze::simulation
