// The boundary-value problem that a curve's orbits solve, compiled with its exact derivatives.
//
// With the phase as time, the model is x' = F(x) = f / frequency. A Variation extends x to X.
// Where an unsmoothed orbit crosses a surface g = 0, a variation jumps by the saltation matrix
//
//   S = I + (F+ - F-) g_x / g',    g' = g_x F- + g_phase.
#pragma once

#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "expression/tape.hpp"
#include "model/model.hpp"
#include "orbit/equations/sparsity.hpp"
#include "orbit/equations/twin_switches.hpp"
#include "orbit/equations/variation.hpp"
#include "orbit/mesh/orbit.hpp"

namespace graze::orbit {

/// While a curve is computed, two more parameters follow the model's own.
inline constexpr int kHiddenParameters = 2;
/// Scales the forcing where it is free, which leads from an equilibrium to a first orbit.
inline int forcing_parameter(const model::Model& m) { return std::ssize(m.parameters); }
/// The unknown that a Variation may add, such as a torus point's angle.
inline int extra_parameter(const model::Model& m) { return forcing_parameter(m) + 1; }

struct Formulation {
  bool exact = false;
  bool half = false;
  const Variation* variation = nullptr;  ///< None for the orbit alone.
  std::vector<int> free = {};            ///< The parameters that are unknowns.
  std::vector<Twin> twins = {};  ///< If exact. Each follows its original, and is never crossed.
  std::vector<int> turns = {};   ///< As in Span.

  bool operator<(const Formulation& other) const {
    return std::tie(exact, half, variation, free, twins, turns) <
           std::tie(other.exact, other.half, other.variation, other.free, other.twins, other.turns);
  }
};

/// Functions with their derivatives by the states, the phase and the free parameters. The
/// accessors give the numbers of the tape's outputs, of which the functions themselves are urgent.
struct Linearised {
  int width;  ///< Outputs for each function.
  int states;
  model::Tape tape;

  [[nodiscard]] int value(int row) const { return row * width; }
  [[nodiscard]] int by_state(int row, int state) const { return value(row) + 1 + state; }
  [[nodiscard]] int by_phase(int row) const { return by_state(row, states); }
  [[nodiscard]] int by_parameter(int row, int k) const { return by_phase(row) + 1 + k; }
};

class Equations {
 public:
  /// `model` must outlive this.
  Equations(const model::Model& model, Formulation formulation);

  [[nodiscard]] const Formulation& formulation() const { return formulation_; }
  [[nodiscard]] int model_states() const { return std::ssize(model_.states); }
  [[nodiscard]] int states() const { return std::ssize(rates_); }
  [[nodiscard]] int free_count() const { return std::ssize(formulation_.free); }
  [[nodiscard]] int surfaces() const { return std::ssize(levels_); }

  /// X'.
  model::Tape& rates() { return rates_tape_; }
  Linearised& field() { return field_; }
  [[nodiscard]] const Sparsity& sparsity() const { return sparsity_; }
  /// For each switch, its level: zero on the surface and, if smoothed, of size 1 across the layer.
  model::Tape& levels() { return levels_tape_; }

  /// What is zero at an event: the level at a crossing, and its rate of change at an extremum.
  Linearised& event_condition(SegmentEvent event);
  /// The jump from the end of one segment to the start of `segment`, around the span if it is the
  /// first. Null where that is the identity.
  Linearised* jump(const Segment& segment);
  /// From the end of the span to its start, but for any turns: a linear map.
  model::Tape& wrap() { return wrap_tape_; }
  /// The entries of S, by rows, from the mode after the event. Null where S is the identity.
  model::Tape* saltation(SegmentEvent event);

 private:
  [[nodiscard]] bool changes_field(SegmentEvent event) const {
    return formulation_.exact && event.kind == EventKind::crossing;
  }
  [[nodiscard]] Exprs prepare(std::span<const model::Expr> roots) const;
  [[nodiscard]] Exprs extended_rates() const;
  [[nodiscard]] int count_tiers() const;
  [[nodiscard]] Exprs wrapped_states() const;
  [[nodiscard]] Exprs saltation_entries(SegmentEvent event) const;
  [[nodiscard]] Linearised linearise(const Exprs& functions, int tiers = 1) const;

  const model::Model& model_;
  Formulation formulation_;
  Exprs levels_;
  Exprs rates_;
  model::Tape rates_tape_;
  model::Tape levels_tape_;
  model::Tape wrap_tape_;
  int tiers_;  // As in Sparsity.
  Linearised field_;
  Sparsity sparsity_;
  std::map<SegmentEvent, Linearised> event_conditions_;
  std::map<std::pair<bool, SegmentEvent>, Linearised> jumps_;
  std::map<SegmentEvent, model::Tape> saltations_;
};

}  // namespace graze::orbit
