#pragma once

#include <map>
#include <optional>

#include "expression/tape.hpp"
#include "orbit/equations/piecewise_field.hpp"
#include "simulation/stiff/rosenbrock.hpp"

namespace graze::simulation {

/// A model compiled for integration in the phase, x' = F = f / frequency. Each tape serves the
/// motions that no other surfaces hold than those in `holds`.
class Flow {
 public:
  /// `model` must outlive it.
  Flow(const model::Model& model, bool exact, int varied);

  [[nodiscard]] const model::Model& model() const { return model_; }
  [[nodiscard]] bool exact() const { return exact_; }
  [[nodiscard]] int varied() const { return varied_; }
  [[nodiscard]] int surfaces() const { return static_cast<int>(model_.switches.size()); }
  [[nodiscard]] bool is_exact(int surface) const {
    return exact_ || model_.switches[surface].is_barrier();
  }
  /// Whether an event does nothing but turn one switch, unless the motion sticks.
  [[nodiscard]] bool only_crosses() const { return only_crosses_; }
  /// As in orbit::PiecewiseField.
  int order(int surface);

  /// For steps, alone or with one variation y' = F_x y. So that each lane of a batch may have its
  /// own, it reads the varied parameter and the modes as further states:
  ///
  ///   inputs   x, [y], the parameter, the modes, the holds
  ///   outputs  x', [y'], the guards' rates, the guards, [the levels' variations g_x y]
  ///
  /// A guard is a surface's level or, where that holds the motion, minus its reaction. With any
  /// `holds`, each reaction less 1 follows.
  model::Tape& tape(bool with_variation, std::uint64_t holds);
  [[nodiscard]] int guards(std::uint64_t holds) const { return (holds == 0 ? 1 : 2) * surfaces(); }
  /// The implicit method, on those inputs.
  Rosenbrock& rosenbrock(bool with_variation, std::uint64_t holds);
  /// The guards' rates and the guards, from those inputs followed by x'.
  model::Tape& guards_along(bool with_variation, std::uint64_t holds);
  /// The states and a quarter of the Jacobian's entries, with which an explicit step's cost grows.
  [[nodiscard]] double size() const { return size_; }

  // For events. These read x, a variation y, and then as many more numbers as their states.

  enum Reading : std::uint8_t {
    kLevel,
    kRate,
    kCurvature,
    kReaction,
    kLevelTerms,
    kRateTerms,
    kReactionTerms,
    kVariation,
    kReadings
  };
  /// The Readings of each surface, and then x'. The further numbers are the sizes of the states.
  model::Tape& readings(std::uint64_t holds);
  /// x and y after an impact. The first further number is the variation of its phase.
  model::Tape& jump(int surface);
  /// x and y on the surfaces that hold them.
  model::Tape& projection(std::uint64_t holds);
  /// Whether the change of the field across one of these surfaces depends on the side of another.
  /// Filippov's rule then allows many motions along both.
  bool is_ambiguous(std::uint64_t holds);

 private:
  const orbit::PiecewiseField& field(std::uint64_t holds);
  [[nodiscard]] int inputs(bool with_variation) const;
  orbit::Exprs rates(bool with_variation, std::uint64_t holds);
  [[nodiscard]] orbit::Exprs in_lanes(const orbit::Exprs& outputs, bool with_variation) const;
  template <class Key, class Make>
  model::Tape& compiled(std::map<Key, model::Tape>& tapes, Key key, const Make& outputs);

  const model::Model& model_;
  bool exact_;
  int varied_;
  bool only_crosses_;
  double size_ = 0;
  std::map<int, int> orders_;
  std::map<std::uint64_t, bool> ambiguous_;
  std::map<std::uint64_t, orbit::PiecewiseField> fields_;
  std::map<std::pair<bool, std::uint64_t>, model::Tape> steps_;
  std::map<std::pair<bool, std::uint64_t>, Rosenbrock> rosenbrocks_;
  std::map<std::pair<bool, std::uint64_t>, model::Tape> guards_along_;
  std::map<std::uint64_t, model::Tape> readings_;
  std::map<int, model::Tape> jumps_;
  std::map<std::uint64_t, model::Tape> projections_;
};

double frequency_at(const model::Model& model, std::span<const double> parameters);

}  // namespace graze::simulation
