#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>

#include "expression/tape.hpp"
#include "model/model.hpp"
#include "orbit/equations/piecewise_field.hpp"
#include "simulation/stiff/rosenbrock.hpp"

namespace graze::simulation {

/// Many motions abreast. Their number is a multiple of kLanes.
struct Motions {
  int count = 0;
  model::Buffer states;  ///< [state * count + motion]
  model::Buffer phases;
  model::Buffer modes;  ///< [switch * count + motion]: 1 where an exact switch is on.
  model::Buffer holds;  ///< Likewise: 1 where a surface holds the motion.

  Motions(const model::Model& model, int least_count);
};

/// The model's own equations with the phase as time, x' = f / frequency. It owes nothing to those
/// of the collocation method, so it can check them.
class VectorField {
 public:
  /// `model` must outlive it.
  VectorField(const model::Model& model, bool exact, std::uint64_t holds = 0);
  /// The same, for motions that these surfaces may hold.
  VectorField& holding(std::uint64_t holds);

  [[nodiscard]] const model::Model& model() const { return model_; }
  [[nodiscard]] bool exact() const { return exact_; }

  /// [switch * count + motion]: the switching levels. Valid until the next call.
  const model::Buffer& levels(const Motions& motions, std::span<const double> parameters);
  /// Laid out alike.
  const model::Buffer& reactions(const Motions& motions, std::span<const double> parameters);
  /// One motion's impact on a wall.
  void strike(int wall, Motions& motions, int motion, std::span<const double> parameters) const;
  /// Turns on the exact switches whose levels are positive.
  void choose_modes(Motions& motions, std::span<const double> parameters);

  /// The greatest product of a motion's length and the fastest rate of the linearised equations.
  double stiffness(const Motions& motions, std::span<const double> lengths,
                   std::span<const double> parameters);
  /// A step of its own length for each motion: of the classical Runge-Kutta method, or of an
  /// L-stable one if the `stiffness` of these lengths needs it. The modes stay as they are.
  void step(Motions& motions, std::span<const double> lengths, std::span<const double> parameters,
            double stiffness);

 private:
  Rosenbrock& implicit();
  void step_explicitly(Motions& motions, std::span<const double> lengths,
                       std::span<const double> parameters);
  const model::Buffer& read(int first, const Motions& motions, std::span<const double> parameters);

  const model::Model& model_;
  bool exact_;
  orbit::PiecewiseField field_;
  model::Tape rates_;
  model::Tape levels_;  // And then the reactions.
  std::optional<Rosenbrock> implicit_;
  std::map<std::uint64_t, std::unique_ptr<VectorField>> holding_;
  model::Buffer level_values_;
  model::Buffer before_;
  model::Buffer sum_;
  model::Buffer trial_;
};

/// Whether the field at this state is the same at every phase.
bool is_autonomous(VectorField& field, std::span<const double> state,
                   std::span<const double> parameters);

}  // namespace graze::simulation
