#include <graze/graze.hpp>
#include <iostream>

int main() {
  graze::model::Model model;
  model.name = "duffing";
  const auto x = model.add_state("x");
  const auto v = model.add_state("v");
  const auto c = model.add_parameter({.name = "c", .default_value = 0.04});
  const auto a = model.add_parameter({.name = "A", .default_value = 0.05});
  model.frequency = model.add_parameter({.name = "Omega"});
  model.rates = {v, -c * v - x - x * x * x + a * cos(graze::model::Model::phase())};

  const graze::Session session;
  const auto summary =
      session.run(model, "studies: {s: {vary: {Omega: [0.7, 1.6]}}}", "duffing.h5");
  std::cerr << summary.text;
  return summary.status;
}
