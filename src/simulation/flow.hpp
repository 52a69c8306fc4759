#pragma once

#include <array>
#include <optional>
#include <span>

#include "expression/tape.hpp"
#include "model/model.hpp"

namespace graze::simulation {

/// A model compiled for integration in the phase, x' = F = f / frequency, alone or with one
/// variation y' = F_x y. So that each lane of a batch may have its own, a tape reads the varied
/// parameter and the modes as further states:
///
///   inputs   x, [y], the parameter, the modes
///   outputs  x', [y'], the levels' rates, the levels, [the levels' variations g_x y]
class Flow {
 public:
  /// `model` must outlive it.
  Flow(const model::Model& model, bool exact, int varied)
      : model_(model), exact_(exact), varied_(varied) {}

  [[nodiscard]] const model::Model& model() const { return model_; }
  [[nodiscard]] bool exact() const { return exact_; }
  [[nodiscard]] int varied() const { return varied_; }
  model::Tape& tape(bool with_variation);

 private:
  const model::Model& model_;
  bool exact_;
  int varied_;
  std::array<std::optional<model::Tape>, 2> tapes_;
};

double frequency_at(const model::Model& model, std::span<const double> parameters);

}  // namespace graze::simulation
