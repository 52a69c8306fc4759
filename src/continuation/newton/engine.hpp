#pragma once

#include <functional>
#include <map>

#include "continuation/newton/corrector.hpp"
#include "model/model.hpp"
#include "orbit/collocation/collocation.hpp"
#include "orbit/equations/equations.hpp"

namespace graze::continuation {

struct Settings {
  double tolerance = 1e-8;
  double step_scale = 1;  ///< Multiplies every limit on the step.
  int max_steps = 20000;  ///< In each direction of one curve.
  bool keep_orbits = false;
  int degree = orbit::kUsualDegree;  ///< Gauss nodes in an interval.
};

/// What is worth keeping from one curve of a model to the next: compiled equations and solvers.
/// None of it affects a result. It needs a live PetscSession.
class Engine {
 public:
  /// `model` must outlive the engine.
  explicit Engine(const model::Model& model, Settings initial = {})
      : settings(initial), model_(model) {}

  Settings settings;
  /// Called often during long computations, so that the caller can attend to other things.
  std::function<void()> heartbeat = [] {};

  [[nodiscard]] const model::Model& model() const { return model_; }
  orbit::Equations& equations(const orbit::Formulation& formulation) {
    return equations_.try_emplace(formulation, model_, formulation).first->second;
  }
  orbit::Collocation& problem() { return problem_; }
  Corrector& corrector() { return corrector_; }

 private:
  const model::Model& model_;
  std::map<orbit::Formulation, orbit::Equations> equations_;
  orbit::Collocation problem_;
  Corrector corrector_{orbit::make_linear_solver()};
};

}  // namespace graze::continuation
