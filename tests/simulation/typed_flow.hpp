#pragma once

#include "model/typed/typed_model.hpp"
#include "simulation/integrator.hpp"

namespace graze::simulation {

/// x'' = `acceleration`, with the frequency W. That is the first parameter, and the varied one.
struct TypedFlow {
  /// `values` are for `names`, and then for log10_p if there are switches.
  explicit TypedFlow(const std::string& acceleration, std::vector<std::string> names = {},
                     std::vector<double> values = {}, const std::vector<int>& angles = {})
      : model([&] {
          names.insert(names.begin(), "W");
          model::Model built =
              model::build_model({"W", {{"x", "v"}, {"v", acceleration}}, {}, names});
          built.angles = angles;
          return built;
        }()),
        parameters([&] {
          values.insert(values.begin(), 1);
          return values;
        }()) {}

  /// After so much time from t = 0.
  Flight flown(double frequency, State state, double time, double tolerance) {
    Flight flight{.value = frequency, .state = std::move(state), .stop = frequency * time};
    integrator.fly(flight, tolerance, [] { return false; });
    return flight;
  }

  model::Model model;
  std::vector<double> parameters;
  orbit::Equations equations{model, {.exact = model.is_exact(parameters)}};
  Flow flow{model, model.is_exact(parameters), 0};
  Integrator integrator{flow, parameters, StateSpace::of(model, equations, parameters, {})};
};

}  // namespace graze::simulation
