// On an interval scaled to [0, 1], a polynomial of degree m is held by its values at m + 1 nodes:
// node 0 is the start, and nodes 1..m are the Gauss-Legendre points.
//
// Collocation there multiplies a mode that is too fast for the interval by nearly +-1, however
// quickly it really dies. So a stiff orbit has "damped" nodes: the zeros of P_m - theta P_m-1.
// With theta = 1 that is the L-stable method Radau IIA, whose last node is the end of the interval,
// where a force may have no value. A little less keeps the order 2 m - 1 and the A-stability, and
// multiplies a fast mode by (1 - theta) / (1 + theta).
#pragma once

#include <array>

namespace graze::orbit {

inline constexpr int kMaxDegree = 9;
/// At the default tolerance, degrees 6 to 8 are about equally fast. Kernels are unrolled for this.
inline constexpr int kUsualDegree = 7;

/// A number for each node.
using NodeValues = std::array<double, kMaxDegree + 1>;

struct GaussScheme {
  int degree = 0;
  int order = 0;  ///< At the mesh points.
  NodeValues nodes{};
  NodeValues weights{};      ///< Of the quadrature; zero at node 0.
  NodeValues barycentric{};  ///< 1 / prod(node - other nodes)
  NodeValues at_end{};       ///< From node values to the value at 1.
  NodeValues slope_at_end{};
  std::array<NodeValues, kMaxDegree + 1> slope{};  ///< [i]: to the derivative at node i.
  /// [i][k]: from the derivative at node k + 1 to the rise from node 0 to node i + 1.
  std::array<NodeValues, kMaxDegree> integral{};
  /// [node][k]: from the value at a node to the coefficient of (2 s - 1)^k.
  std::array<NodeValues, kMaxDegree + 1> coefficient{};
  /// A collocation polynomial's largest error within an interval, over its defect at the start.
  double error_constant = 0;
  /// One step multiplies a solution of y' = z y by exp(z), times 1 + this z^(order + 1) or so.
  double pade_constant = 0;

  /// From node values to the value at s.
  [[nodiscard]] NodeValues basis(double s) const;
};

/// For a degree from 1 to kMaxDegree.
const GaussScheme& gauss_scheme(int degree, bool damped = false);

/// One interval's polynomial, in a form that is quick to evaluate.
class Polynomial {
 public:
  /// From values[node * stride].
  Polynomial(const GaussScheme& scheme, const double* values, int stride);

  /// The value and the first two derivatives at s.
  [[nodiscard]] std::array<double, 3> at(double s) const;
  /// Where the value (order 0) or the derivative (order 1) changes sign between low and high. If it
  /// does not, the end at which it is smaller.
  [[nodiscard]] double zero(int order, double low, double high) const;

 private:
  int degree_;
  NodeValues coefficients_{};
};

}  // namespace graze::orbit
