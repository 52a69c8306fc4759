// Time integration with error control and located events.
//
// Within a step an exact model keeps its mode. Each level's cubic through the ends of the step
// shows a crossing, also of a short visit, and the step is taken again up to there. The last tiny
// distance to the surface is one of Euler's steps. The Law then says how the motion goes on. The
// reaction that holds a motion on a surface is watched likewise. In a smoothed model the same
// cubics keep a step from passing over a layer, which the error estimate alone might never see.
//
// Steps are explicit until they are seen to be stiff, as method_choice.hpp says.
#pragma once

#include <functional>
#include <span>

#include "simulation/flight.hpp"
#include "simulation/flow.hpp"
#include "simulation/method_choice.hpp"

namespace graze::simulation {

/// Is shown a flight, by its index, at the end of each leg. It may change the flight, and returns
/// whether another leg follows. A flight that meets trouble ends without being shown.
using Pilot = std::function<bool(int index, Flight& flight)>;

class Integrator {
 public:
  /// `flow` must outlive it. `heartbeat` is called every few steps.
  Integrator(
      Flow& flow, std::vector<double> parameters, StateSpace space,
      std::function<void()> heartbeat = [] {})
      : flow_(flow),
        parameters_(std::move(parameters)),
        space_(std::move(space)),
        heartbeat_(std::move(heartbeat)) {}

  /// Either all the flights have a variation, or none. `tolerance` is for the error of one step,
  /// relative to each state's size.
  void fly(std::span<Flight* const> flights, double tolerance, const Pilot& pilot);
  void fly(std::vector<Flight>& flights, double tolerance, const Pilot& pilot);
  void fly(Flight& flight, double tolerance, const std::function<bool()>& pilot);

  [[nodiscard]] const model::Model& model() const { return flow_.model(); }
  [[nodiscard]] bool only_crosses() const { return flow_.only_crosses(); }
  [[nodiscard]] const StateSpace& space() const { return space_; }
  /// With the varied one at `value`.
  [[nodiscard]] std::vector<double> parameters_at(double value) const;
  [[nodiscard]] double period_at(double value) const;
  /// The steps so far, of one motion each: twice with a variation, and more if the model is large.
  /// Unlike time, it is the same in every run.
  [[nodiscard]] double work() const { return work_; }
  /// Of one motion's last step without a variation. It is 1 for a small model.
  [[nodiscard]] double work_of_a_step() const { return work_of_a_step_; }
  /// As in Flow.
  [[nodiscard]] double model_size() const { return flow_.size(); }
  /// Whether its last steps were implicit.
  [[nodiscard]] bool is_implicit() const { return choice_.is_implicit(); }

 private:
  Flow& flow_;
  std::vector<double> parameters_;
  StateSpace space_;
  std::function<void()> heartbeat_;
  MethodChoice choice_;
  double work_of_a_step_ = std::max(1.0, flow_.size() / kIntegrator.unit_size);
  double work_ = 0;
};

}  // namespace graze::simulation
