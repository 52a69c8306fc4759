// A periodically forced system  dx/dt = f(x, phase, parameters),  phase = frequency * t.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/expression.hpp"

namespace graze::model {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The parameter that a model with switches has: how sharply they are smoothed.
inline constexpr std::string_view kSmoothingName = "log10_p";

struct Parameter {
  std::string name;
  std::string description = {};
  std::optional<double> default_value = {};
  double lowest = -kInfinity;
  double highest = kInfinity;
  bool lowest_excluded = false;
};

/// Another name under which a study may give a parameter: alias = parameter / divisor.
struct Alias {
  std::string name;
  int parameter = 0;
  int divisor = 0;  ///< Also a parameter.
};

/// A surface across which terms of f turn on, or a barrier that no motion may pass.
struct Switch {
  enum class Kind : std::uint8_t { switching, wall, limit };

  Expr surface;  ///< The terms act where this is positive. That is beyond a barrier.
  Expr level;    ///< Near the surface, the smoothed switch is the logistic function of this.
  Kind kind = Kind::switching;
  std::vector<Expr> jump = {};  ///< Of a wall: each state after an impact, from those before it.
  int state = 0;                ///< Of a limit: the one that it stops.

  [[nodiscard]] bool is_wall() const { return kind == Kind::wall; }
  /// A wall or a limit. Those are never smoothed.
  [[nodiscard]] bool is_barrier() const { return kind != Kind::switching; }
};

struct Refinement;

struct Model {
  std::string name;
  std::vector<std::string> states;
  std::vector<Parameter> parameters;
  std::vector<Alias> aliases;
  std::vector<Switch> switches;
  Expr frequency;           ///< Angular; an expression in the parameters.
  std::vector<Expr> rates;  ///< f, one for each state, 2 pi periodic in the phase.
  /// Whether f(-x, phase + pi) = -f(x, phase), so that half a period describes a symmetric orbit.
  bool odd_symmetry = false;
  /// The states that are the same after 2 pi, so that an orbit may turn in them.
  std::vector<int> angles = {};
  /// Groups of states in one unit, such as a structure's first point and then its modes. The error
  /// of each but the first is measured against the largest in its group.
  std::vector<std::vector<int>> kindred = {};
  /// If the model is a reduction of a larger one, the next better reduction.
  std::shared_ptr<const Refinement> finer = {};

  /// Each of these declares something and returns the expression that stands for it.
  Expr add_state(std::string state_name);
  Expr add_parameter(Parameter parameter);
  static Expr phase() { return Expr(Variable{VariableKind::phase, 0}); }

  /// p = 10^log10_p. It declares log10_p, if that is new.
  Expr sharpness();
  /// 1 where g > 0 and 0 elsewhere, smoothed as logistic(p g). Each call declares a switch, and the
  /// first also declares the parameter log10_p.
  Expr step(const Expr& g);
  /// 1 where |x| > 1 and 0 elsewhere, smoothed as (x^2)^p / (1 + (x^2)^p). Declares like `step`.
  Expr outside(const Expr& x);

  /// A wall. `gap` is positive in flight. When it closes, each state that `then` names takes the
  /// value beside it. All states must have been declared.
  void add_impact(const Expr& gap, const std::vector<std::pair<Expr, Expr>>& then);
  /// `state` stays at a limit for as long as its rate pushes against it. A limit may be infinite.
  void add_limits(const Expr& state, const Expr& low, const Expr& high);

  /// NaN for each that has no default.
  [[nodiscard]] std::vector<double> default_parameters() const;
  [[nodiscard]] std::optional<int> find_parameter(std::string_view parameter_name) const;
  /// The index of log10_p, the only parameter that may be infinite, if the model has switches.
  [[nodiscard]] std::optional<int> smoothing_parameter() const;
  /// Whether these parameter values ask for the unsmoothed system.
  [[nodiscard]] bool is_exact(std::span<const double> values) const;
  [[nodiscard]] bool has_barriers() const;
  /// Whether it is among `angles`.
  [[nodiscard]] bool is_angle(int state) const;
  /// Raises the states' sizes as `kindred` asks.
  void share_sizes(std::span<double> sizes) const;
};

/// A model with the same parameters, switches and named states, and more modes.
struct Refinement {
  Model model;
  /// [its state * the coarser model's states + state]: its states for the same deflection.
  std::vector<double> embedding;
};

}  // namespace graze::model
