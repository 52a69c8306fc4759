// The boundary-value problem that a curve's orbits solve, compiled with its exact derivatives.
//
// With the phase as time, the model is x' = F(x) = f / frequency. A Variation extends x to X.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <vector>

#include "expression/tape.hpp"
#include "model/model.hpp"
#include "orbit/equations/free_offsets.hpp"
#include "orbit/equations/mirror.hpp"
#include "orbit/equations/passage.hpp"
#include "orbit/equations/sparsity.hpp"
#include "orbit/equations/twin_switches.hpp"
#include "orbit/equations/variation.hpp"
#include "orbit/mesh/grid.hpp"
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

  std::uint64_t holds = 0;  ///< The surfaces that an orbit may be held on.

  auto operator<=>(const Formulation&) const = default;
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
  /// Of the first function.
  double at(const model::Node& node) {
    tape.run(node);
    return tape.value(0);
  }
};

class Equations {
 public:
  /// `model` must outlive this.
  Equations(const model::Model& model, Formulation formulation);

  [[nodiscard]] const Formulation& formulation() const { return formulation_; }
  [[nodiscard]] int model_states() const { return std::ssize(model_.states); }
  [[nodiscard]] int states() const { return std::ssize(rates_); }
  [[nodiscard]] int free_count() const { return std::ssize(formulation_.free); }
  [[nodiscard]] int surfaces() const { return std::ssize(model_.switches); }

  [[nodiscard]] const model::Model& model() const { return model_; }
  [[nodiscard]] const PiecewiseField& piecewise() const { return piecewise_; }
  /// Whether any surface is exact, so that the field depends on the segments' modes.
  [[nodiscard]] bool has_modes() const { return formulation_.exact || has_barriers_; }
  /// Whether its orbits do nothing but cross surfaces that are independent of one another.
  [[nodiscard]] bool only_crosses() const { return only_crosses_; }
  [[nodiscard]] const Mirror& mirror() const { return mirror_; }
  /// Those that the model may have, and those that the orbits on a mesh do.
  const std::vector<FreeOffset>& free_offsets();
  std::vector<FreeOffset> free_offsets(const Mesh& mesh);

  /// Whether neither the Jacobian nor any level depends on one of the model's states.
  bool is_linear_in(int state);

  /// X'.

  model::Tape& rates() { return rates_tape_; }
  Linearised& field() { return field_; }
  [[nodiscard]] const Sparsity& sparsity() const { return sparsity_; }
  /// As in PiecewiseField.
  model::Tape& levels() { return levels_tape_; }
  model::Tape& reactions();
  /// Or its change along the variation in the `block`-th block of the model's states.
  Linearised& gauge(Gauge which, int surface, int block = 0);
  /// The sides on which a state lies, as if no surface held it.
  Mode sides_at(const std::vector<double>& state, double phase,
                const std::vector<double>& parameters);

  /// What is zero at the event that starts a segment.
  [[nodiscard]] Condition condition_of(const Segment& segment) const;
  /// That of the segment before, carried round the span if this is the first.
  [[nodiscard]] Mode mode_before(const Mesh& mesh, int segment) const;
  [[nodiscard]] bool is_impact(SegmentEvent event) const {
    return event.kind == EventKind::crossing && !piecewise_.jump(event.surface).empty();
  }
  /// The jump from the end of one segment to the start of `segment`, around the span if it is the
  /// first. Null where that is the identity.
  Linearised* jump(const Mesh& mesh, int segment);
  /// The entries of the saltation matrix by rows, as in PassageMap. Null for the identity.
  model::Tape* saltation(const Mesh& mesh, int segment);
  /// From the end of the span to its start, but for any turns: a linear map.
  model::Tape& wrap() { return wrap_tape_; }
  /// Whether that leaves the `block`-th block as it is.
  [[nodiscard]] bool is_periodic(int block) const;

 private:
  [[nodiscard]] PiecewiseField make_field() const;
  [[nodiscard]] Exprs prepare(const Exprs& roots) const;
  [[nodiscard]] Exprs extended_rates() const;
  [[nodiscard]] int count_tiers() const;
  [[nodiscard]] Exprs wrapped_states() const;
  [[nodiscard]] Passage passage_into(const Mesh& mesh, int segment) const;
  [[nodiscard]] Linearised linearise(const Exprs& functions, int tiers = 1) const;

  const model::Model& model_;
  Formulation formulation_;
  bool has_barriers_;
  bool only_crosses_;
  Mirror mirror_;
  PiecewiseField piecewise_;
  Exprs rates_;
  model::Tape rates_tape_;
  model::Tape levels_tape_;
  model::Tape wrap_tape_;
  int tiers_;  // As in Sparsity.
  Linearised field_;
  Sparsity sparsity_;
  std::optional<model::Tape> reactions_;
  std::optional<std::set<int>> nonlinear_;
  std::optional<std::vector<FreeOffset>> offsets_;
  std::map<std::tuple<Gauge, int, int>, Linearised> gauges_;
  std::map<std::pair<bool, Passage>, Linearised> jumps_;
  std::map<Passage, model::Tape> saltations_;
};

/// Fills the tape's columns at all the nodes of an orbit.
void run_on_nodes(model::Tape& tape, const Equations& equations, const Orbit& orbit,
                  const model::Buffer& phases, ModeFields& modes);

}  // namespace graze::orbit
