#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "orbit/equations/equations.hpp"

namespace graze::simulation {

inline constexpr double kTurn = 2 * std::numbers::pi;

using State = std::vector<double>;
using States = std::vector<State>;

/// The least and the greatest value of each state along a motion.
struct Extent {
  std::vector<double> lowest;
  std::vector<double> highest;

  void include(const Extent& other);
  [[nodiscard]] double peak(int c) const { return std::max(-lowest[c], highest[c]); }
  /// That of the motion -x.
  [[nodiscard]] Extent mirrored() const;
};

/// How states are measured, in the model's own units.
struct StateSpace {
  State rest;
  std::vector<double> sizes;      ///< Natural ones, all positive.
  std::vector<double> responses;  ///< The sizes that the forcing alone would drive them to.
  std::vector<bool> is_angle;     ///< Those that are the same after a turn.
  /// The natural sizes before kindred states have shared theirs.
  std::vector<double> own_sizes = {};
  const model::Model* system = nullptr;

  /// About `start`, or the origin if that is empty. Its angles are the model's declared ones.
  /// `model` must outlive it.
  static StateSpace of(const model::Model& model, orbit::Equations& plain,
                       const std::vector<double>& parameters, const State& start);
  /// Takes for an angle each other state that is one at these parameters.
  void find_angles(const model::Model& model, const std::vector<double>& parameters);

  [[nodiscard]] int states() const { return static_cast<int>(sizes.size()); }
  [[nodiscard]] bool is_large_structure() const;
  [[nodiscard]] double difference(int c, double a, double b) const {
    return is_angle[c] ? std::remainder(a - b, kTurn) : a - b;
  }
  /// The greatest difference of a state, over its scale.
  [[nodiscard]] double distance(const double* a, const double* b,
                                std::span<const double> scales) const;
  /// The scales for distances from a motion with this extent.
  [[nodiscard]] std::vector<double> scales(const Extent& extent) const;
  /// The greatest difference between two extents, in the scales of the first.
  [[nodiscard]] double distance(const Extent& a, const Extent& b) const;
  /// Brings each angle to within half a turn of rest, and adds what it took off to `turns`.
  void wrap(State& state, std::vector<int>& turns) const;
  /// Brings the middle of each angle's extent to within half a turn of rest. One that covers a
  /// whole turn becomes that about rest.
  [[nodiscard]] Extent wrapped(Extent extent) const;
};

/// A random state, each component within `reach` times its size of `centre`.
State scattered(std::mt19937& random, State centre, const std::vector<double>& sizes, double reach);

}  // namespace graze::simulation
