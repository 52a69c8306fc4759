#pragma once

#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <utility>

#include "continuation/newton/corrector.hpp"
#include "model/model.hpp"
#include "orbit/collocation/collocation.hpp"
#include "orbit/equations/equations.hpp"
#include "orbit/outputs/meter.hpp"
#include "simulation/integrator.hpp"
#include "simulation/vector_field.hpp"

namespace graze::continuation {

struct Settings {
  double tolerance = 1e-8;
  double step_scale = 1;  ///< Multiplies every limit on the step.
  int max_steps = 20000;  ///< In each direction of one curve.
  bool keep_orbits = false;
  int degree = orbit::kUsualDegree;  ///< Gauss nodes in an interval.
  /// For curves that are not listed: the Engine::work at which they end, and their largest mesh.
  double most_work = model::kInfinity;
  int most_intervals = std::numeric_limits<int>::max();
  bool keep_states = false;  ///< In CurvePoint::states.

  std::shared_ptr<const model::Outputs> outputs = {};  ///< None is an empty list.
  std::optional<int> peaks = {};  ///< The output whose maxima are located along branches,
  int varied = 0;                 ///< which are in this parameter.
};

/// What is worth keeping from one curve of a model to the next: compiled equations and solvers.
/// What earlier curves leave in those affects no result. It needs a live PetscSession.
class Engine {
 public:
  /// `model` must outlive the engine.
  explicit Engine(const model::Model& model, Settings initial = {})
      : settings(std::move(initial)), model_(model) {}

  Settings settings;
  /// Grows with each Newton solve by the number of its intervals. Unlike time, it is the same in
  /// every run, so its differences may steer a computation.
  double work = 0;
  /// The last iterate at which Newton's method found the equations to have no value. Reset it
  /// before the solves that you ask about.
  std::optional<orbit::Orbit> outside_domain;
  bool mesh_was_full = false;  ///< Likewise: some orbit needed more intervals than are allowed.
  /// Called often during long computations, so that the caller can attend to other things.
  std::function<void()> heartbeat = [] {};

  [[nodiscard]] const model::Model& model() const { return model_; }
  orbit::Equations& equations(const orbit::Formulation& formulation) {
    return equations_.try_emplace(formulation, model_, formulation).first->second;
  }
  /// Over a whole period, with nothing added.
  orbit::Equations& plain_equations(const std::vector<double>& parameters) {
    return equations({.exact = model_.is_exact(parameters)});
  }
  simulation::VectorField& field(const std::vector<double>& parameters) {
    const bool exact = model_.is_exact(parameters);
    return fields_.try_emplace(exact, model_, exact).first->second;
  }
  simulation::Flow& flow(const std::vector<double>& parameters, int varied) {
    const bool exact = model_.is_exact(parameters);
    return flows_.try_emplace({exact, varied}, model_, exact, varied).first->second;
  }
  /// About `start`, or the origin if that is empty.
  simulation::StateSpace state_space(const std::vector<double>& parameters,
                                     const simulation::State& start) {
    return simulation::StateSpace::of(model_, plain_equations(parameters), parameters, start);
  }
  simulation::Integrator integrator(const std::vector<double>& parameters, int varied,
                                    simulation::StateSpace space) {
    return {flow(parameters, varied), parameters, std::move(space), heartbeat};
  }
  /// For the outputs of the settings.
  orbit::Meter& meter(const std::vector<double>& parameters) {
    static const model::Outputs none;
    const bool exact = model_.is_exact(parameters);
    return meters_
        .try_emplace({settings.outputs, exact}, model_, settings.outputs ? *settings.outputs : none,
                     exact)
        .first->second;
  }
  orbit::Outputs outputs_of(const orbit::Orbit& orbit) {
    return meter(orbit.parameters).read(orbit, mesh_tolerance());
  }
  [[nodiscard]] double mesh_tolerance() const {
    return std::min(settings.tolerance * (model_.finer ? kReduction.looser_mesh : 1),
                    kIdentity.loosest_mesh);
  }
  /// That of the model's finer reduction, with the same settings. Null if there is none.
  Engine* finer() {
    if (!model_.finer) return nullptr;
    if (!finer_) finer_ = std::make_unique<Engine>(model_.finer->model);
    finer_->settings = settings;
    if (settings.outputs) finer_->settings.outputs = settings.outputs->finer;
    finer_->heartbeat = heartbeat;
    return finer_.get();
  }
  orbit::Collocation& problem() { return problem_; }
  Corrector& corrector() { return corrector_; }

 private:
  const model::Model& model_;
  std::map<orbit::Formulation, orbit::Equations> equations_;
  std::map<bool, simulation::VectorField> fields_;
  std::map<std::pair<bool, int>, simulation::Flow> flows_;
  std::map<std::pair<std::shared_ptr<const model::Outputs>, bool>, orbit::Meter> meters_;
  std::unique_ptr<Engine> finer_;
  orbit::Collocation problem_;
  Corrector corrector_{orbit::make_linear_solver()};
};

}  // namespace graze::continuation
