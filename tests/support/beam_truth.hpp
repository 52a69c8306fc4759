// The beam, written out again without any of the engine: its equations integrated in time, and the
// unsmoothed motion pieced together from closed forms.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

namespace graze::support {

using State = std::array<double, 2>;

/// The classical Runge-Kutta method. `visit(state)` sees the start of every step.
template <class Rate, class Visit>
State runge_kutta(const Rate& rate, State x, double from, double to, int steps,
                  const Visit& visit) {
  const double h = (to - from) / steps;
  const auto ahead = [&](const State& k1, double by) {
    return State{x[0] + by * k1[0], x[1] + by * k1[1]};
  };
  for (int step = 0; step < steps; ++step) {
    visit(x);
    const double t = from + step * h;
    const State k1 = rate(t, x);
    const State k2 = rate(t + h / 2, ahead(k1, h / 2));
    const State k3 = rate(t + h / 2, ahead(k2, h / 2));
    const State k4 = rate(t + h, ahead(k3, h));
    for (int c = 0; c < 2; ++c) x[c] += h / 6 * (k1[c] + 2 * k2[c] + 2 * k3[c] + k4[c]);
  }
  return x;
}

struct Beam {
  double xi = 0.03;
  double beta = 0.885;
  double alpha = 5.9;
  double nu = 1;
  double omega = 1;
  double forcing = 0.2;
  double log10_p = 2;
  double k = 100;

  static Beam from(const std::vector<double>& p) {
    return {p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]};
  }
  /// In the order of beam::impacting_beam.
  [[nodiscard]] std::vector<double> parameters() const {
    return {xi, beta, alpha, nu, omega, forcing, log10_p, k, 1.26};
  }
  [[nodiscard]] double period() const { return 2 * std::numbers::pi / omega; }
  [[nodiscard]] double free_share(double x) const {
    return 1 / (1 + std::pow(x * x, std::pow(10, log10_p)));
  }

  [[nodiscard]] State rate(double t, const State& state) const {
    const auto [x, v] = state;
    const double force = forcing * omega * omega * std::cos(omega * t);
    const double free = -x - 2 * xi * v + force;
    const double contact =
        -(1 + alpha) * x - 2 * xi * (1 + beta) * v + alpha * std::tanh(k * x) + (1 + nu) * force;
    const double share = free_share(x);
    return {v, share * free + (1 - share) * contact};
  }

  template <class Visit>
  State integrate(const State& x, double from, double to, int steps, const Visit& visit) const {
    return runge_kutta([this](double t, const State& s) { return rate(t, s); }, x, from, to, steps,
                       visit);
  }

  /// The motion of one linear piece: `side` is 0 in free flight, and 1 or -1 at a stop.
  [[nodiscard]] State piece(int side, const State& start, double from, double to) const {
    using Complex = std::complex<double>;
    const double stiffness = side == 0 ? 1 : 1 + alpha;
    const double damping = 2 * xi * (side == 0 ? 1 : 1 + beta);
    const Complex response = forcing * omega * omega * (side == 0 ? 1 : 1 + nu) /
                             Complex(stiffness - omega * omega, damping * omega);
    const auto forced = [&](double t) {
      const Complex z = response * std::polar(1.0, omega * t);
      return State{z.real() + side * alpha / stiffness, -omega * z.imag()};
    };
    const Complex root(-damping / 2, std::sqrt(stiffness - damping * damping / 4));
    const double x = start[0] - forced(from)[0];
    const double v = start[1] - forced(from)[1];
    const Complex free =
        Complex(x, (root.real() * x - v) / root.imag()) * std::exp(root * (to - from));
    return {forced(to)[0] + free.real(), forced(to)[1] + (root * free).real()};
  }

  /// The unsmoothed motion, with each switch found by bisection.
  [[nodiscard]] State flow_exactly(State x, double from, double to) const {
    const auto side_of = [](const State& s) { return (s[0] > 1 ? 1 : 0) - (s[0] < -1 ? 1 : 0); };
    while (from < to) {
      const int side = side_of(x);
      double inside = from;
      double beyond = std::min(from + 2e-3, to);
      for (int halving = 0; halving < 60 && side_of(piece(side, x, from, beyond)) != side;
           ++halving) {
        const double middle = (inside + beyond) / 2;
        (side_of(piece(side, x, from, middle)) == side ? inside : beyond) = middle;
      }
      x = piece(side, x, from, beyond);
      from = beyond;
    }
    return x;
  }
};

/// The columns of a planar map's derivative, by central differences.
template <class Map>
std::array<State, 2> derivative(const Map& map, const State& x, double h) {
  std::array<State, 2> columns{};
  for (int c = 0; c < 2; ++c) {
    State above = x;
    State below = x;
    above[c] += h;
    below[c] -= h;
    above = map(above);
    below = map(below);
    columns[c] = {(above[0] - below[0]) / (2 * h), (above[1] - below[1]) / (2 * h)};
  }
  return columns;
}

template <class Map>
std::array<double, 2> trace_and_determinant(const Map& map, const State& x, double h) {
  const std::array<State, 2> columns = derivative(map, x, h);
  return {columns[0][0] + columns[1][1],
          columns[0][0] * columns[1][1] - columns[0][1] * columns[1][0]};
}

}  // namespace graze::support
