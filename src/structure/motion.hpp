// The equations of a reduced structure, in the states of a model.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/typed/typed_model.hpp"
#include "structure/reduction.hpp"

namespace graze::structure {

/// What multiplies each part of a Problem, as a place in a list of expressions, the *inputs*.
struct Laws {
  struct Force {
    int point = 0;
    int input = 0;
  };
  struct LoadScale {
    int input = 0;
    bool of_base = false;
  };

  int mass = 0;
  std::vector<int> stiffness;
  /// Whether these scales are constant, and so are in the reduction already.
  bool has_constant_mass = true;
  bool has_constant_stiffness = true;  ///< Of the first term.
  std::vector<int> damping;
  std::vector<int> damping_by_mass;
  std::vector<int> damping_by_stiffness;
  std::vector<std::vector<int>> damping_ratios;  ///< The last of a list holds for higher modes.
  std::vector<Force> forces;
  std::vector<LoadScale> loads;
};

struct NaturalMode {
  double frequency = 0;      ///< Angular, and without damping.
  double damping_ratio = 0;  ///< NaN if the damping couples it to others, or it is rigid.
};

class Motion {
 public:
  Motion(Reduction reduction, Laws laws);

  /// Of the pseudo-modes that are states, such as mode.3. No typed name has a dot.
  [[nodiscard]] std::vector<std::string> mode_names() const;

  /// As model::TypedStructure asks for them.
  [[nodiscard]] std::vector<model::Expr> accelerations(
      std::span<const model::Expr> inputs, std::span<const model::Expr> displacements,
      std::span<const model::Expr> velocities) const;
  [[nodiscard]] std::vector<double> kicks(std::span<const int> struck) const;

  /// [row of the shape, displacement]: the deflection for a unit of each.
  [[nodiscard]] Table shapes() const;
  /// [displacement, displacement of `coarser`]. `overlap` is that of their Reductions.
  [[nodiscard]] Table embedding(const Motion& coarser, const Table& overlap) const;

  /// These take the inputs' values. Those of forces and loads are ignored.
  /// The true modes, with all symmetric terms of the stiffness.
  [[nodiscard]] std::vector<NaturalMode> natural_modes(std::span<const double> inputs) const;
  /// By how much the scales multiply the basis's eigenvalues, or at least.
  [[nodiscard]] double eigenvalue_scale(std::span<const double> inputs) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace graze::structure
