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

  /// Any model whose first parameter is W, with the size 1 for all its states.
  TypedFlow(model::Model built, std::vector<double> values)
      : model(std::move(built)), parameters(std::move(values)), has_unit_sizes(true) {}

  /// After so much time from t = 0.
  Flight flown(double frequency, State state, double time, double tolerance) {
    Flight flight{.value = frequency, .state = std::move(state), .stop = frequency * time};
    integrator.fly(flight, tolerance, [] { return false; });
    return flight;
  }

  model::Model model;
  std::vector<double> parameters;
  bool has_unit_sizes = false;
  orbit::Equations equations{model, {.exact = model.is_exact(parameters)}};
  Flow flow{model, model.is_exact(parameters), 0};
  Integrator integrator{flow, parameters, [&] {
                          StateSpace space = StateSpace::of(model, equations, parameters, {});
                          if (has_unit_sizes)
                            space.sizes = space.responses = State(space.states(), 1);
                          return space;
                        }()};
};

}  // namespace graze::simulation
