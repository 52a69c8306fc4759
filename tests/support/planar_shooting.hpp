// Single shooting for x'' = f(t, x, x'), by the classical Runge-Kutta method.
#pragma once

#include <functional>

#include "support/beam_truth.hpp"

namespace graze::support {

using Acceleration = std::function<double(double t, double x, double v)>;

/// The trace and the determinant of the period map's derivative, at its fixed point near `x`.
inline std::array<double, 2> shoot(const Acceleration& f, double period, State x) {
  constexpr double kStep = 1e-5;
  const auto map = [&](const State& start) {
    const auto rate = [&](double t, const State& s) { return State{s[1], f(t, s[0], s[1])}; };
    return runge_kutta(rate, start, 0, period, 1500, [](const State&) {});
  };
  for (int iteration = 0; iteration < 5; ++iteration) {
    const State end = map(x);
    const auto [first, second] = derivative(map, x, kStep);
    const double determinant = (first[0] - 1) * (second[1] - 1) - first[1] * second[0];
    const State miss = {end[0] - x[0], end[1] - x[1]};
    x[0] -= ((second[1] - 1) * miss[0] - second[0] * miss[1]) / determinant;
    x[1] -= ((first[0] - 1) * miss[1] - first[1] * miss[0]) / determinant;
  }
  return trace_and_determinant(map, x, kStep);
}

/// The secant method, from beside `guess`.
inline double zero_near(const std::function<double(double)>& function, double guess) {
  std::array<double, 2> at = {guess * (1 + 2e-5), guess * (1 - 1e-5)};
  std::array<double, 2> value = {function(at[0]), function(at[1])};
  for (int iteration = 0; iteration < 6 && std::abs(at[1] - at[0]) > 1e-9; ++iteration) {
    at = {at[1], at[1] - value[1] * (at[1] - at[0]) / (value[1] - value[0])};
    value = {value[1], function(at[1])};
  }
  return at[1];
}

}  // namespace graze::support
