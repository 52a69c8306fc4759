// A model's vector field in every mode, as expressions, with the phase as time.
//
// On the surfaces j that hold the motion, the field is F + sum of mu_j D_j. For a switch, D is the
// change of F across it, and the reaction mu lies in [0, 1]: this is Filippov's convex combination.
// For a barrier, D is the direction of its reaction, and mu is positive.
//
// The reactions keep a function q_j constant on each surface. That is the level g if D changes its
// rate, as under friction or at a limit (order 1). Otherwise it is the rate g', as on a wall
// (order 2). So they solve
//
//   A mu = -q',    A_jk = (q_j)_x D_k,    q' = q_x F + q_phase.
//
// Which surfaces hold is a variable. The others have a row and a column of the identity in A.
#pragma once

#include <functional>

#include "model/model.hpp"
#include "orbit/equations/variation.hpp"
#include "orbit/mesh/segment.hpp"

namespace graze::orbit {

class PiecewiseField {
 public:
  /// Is applied to each of the model's expressions, once they are free of `either`.
  using Preparation = std::function<Exprs(Exprs)>;

  /// Only the surfaces in `holds` can hold the motion. Each costs time in every mode. `model` must
  /// outlive it.
  PiecewiseField(const model::Model& model, bool exact, std::uint64_t holds = 0,
                 const Preparation& prepare = std::identity());

  [[nodiscard]] const model::Model& model() const { return model_; }
  /// Whether a surface has sides, rather than a layer.
  [[nodiscard]] bool is_exact(int surface) const {
    return exact_ || model_.switches[surface].is_barrier();
  }
  [[nodiscard]] std::uint64_t holds() const { return holds_; }

  [[nodiscard]] const Exprs& rates() const { return rates_; }
  /// Zero on each surface and, if that is smoothed, of size 1 across its layer.
  [[nodiscard]] const Exprs& levels() const { return levels_; }
  /// Where a surface does not hold the motion, its reaction is 0.
  [[nodiscard]] model::Expr gauge(Gauge which, int surface) const;
  /// 1 or 2, or 0 if nothing could hold the motion on the surface.
  [[nodiscard]] int order(int surface) const;

  /// The states after an impact on a wall. Empty for any other surface.
  [[nodiscard]] const Exprs& jump(int surface) const { return jumps_[surface]; }
  /// False if that moves the states on which the level depends, as a reset does.
  [[nodiscard]] bool keeps_level(int surface) const { return !Mode(resets_).is_on(surface); }
  /// One of Newton's steps from the state to the surfaces that hold it, with no speed across them.
  [[nodiscard]] Exprs projection() const;
  /// Functions of the modes, with each reaction in the place of its mode.
  [[nodiscard]] Exprs with_reactions(const Exprs& functions) const;

  /// The surface is then never met.
  void remove_surface(int surface) { levels_[surface] = -1; }

 private:
  struct Hold {
    int surface = 0;
    int order = 0;
    Exprs direction;
    model::Expr constant;  // q.
  };

  [[nodiscard]] Hold hold_on(int surface) const;
  /// The solution of A nu = b, for the surfaces that hold.
  [[nodiscard]] Exprs solve(Exprs b) const;

  const model::Model& model_;
  bool exact_;
  std::uint64_t holds_;
  Exprs driven_;  // F, with the barriers' reactions as their modes.
  Exprs free_;    // F.
  Exprs levels_;
  std::vector<Exprs> jumps_;
  std::uint64_t resets_ = 0;
  std::vector<Hold> held_;
  Exprs reactions_;
  Exprs rates_;
};

}  // namespace graze::orbit
