#include "beam/theory/galerkin.hpp"

#include <Eigen/Eigenvalues>
#include <array>
#include <cmath>
#include <numbers>

namespace graze::beam {
namespace {

/// The Legendre coefficients of a polynomial on one stretch of the beam.
using Series = Eigen::VectorXd;
/// A function's series before the mass and beyond it.
using Piecewise = std::array<Series, 2>;
using Lengths = std::array<double, 2>;

/// The antiderivative that is zero at the clamp. The last coefficient of each series must be zero.
Piecewise antiderivative(const Piecewise& function, const Lengths& lengths) {
  Piecewise result;
  double start = 0;
  for (const int piece : {0, 1}) {
    const Series& series = function.at(piece);
    Series integral = Series::Zero(series.size());
    integral[0] = start;
    // From -1, P_0 integrates to P_1 + P_0, and P_n to (P_{n+1} - P_{n-1}) / (2n + 1).
    for (int n = 0; n + 1 < series.size(); ++n) {
      const double term = series[n] * lengths.at(piece) / (2 * (2 * n + 1));
      integral[n + 1] += term;
      integral[std::max(n - 1, 0)] += n == 0 ? term : -term;
    }
    start = integral.sum();
    result.at(piece) = integral;
  }
  return result;
}

double inner_product(const Piecewise& f, const Piecewise& g, const Lengths& lengths) {
  double sum = 0;
  for (const int piece : {0, 1}) {
    for (int n = 0; n < f[0].size(); ++n) {
      sum += lengths.at(piece) * f.at(piece)[n] * g.at(piece)[n] / (2 * n + 1);
    }
  }
  return sum;
}

/// The shape functions' curvatures, all of the same norm, so that K is k times the identity.
std::vector<Piecewise> curvatures(int count, const Lengths& lengths) {
  std::vector<Piecewise> all(count, {Series::Zero(count + 4), Series::Zero(count + 4)});
  std::array<int, 2> degrees = {0, 0};
  for (int i = 0; i < count; ++i) {
    const int piece = lengths[1] > 0 ? i % 2 : 0;
    const int degree = degrees.at(piece)++;
    Series& series = all[i].at(piece);
    if (piece == 0 && degree < 2) {
      // The static shape's curvature falls to zero at the mass. The other line is orthogonal to it.
      series.head<2>() << 1, degree == 0 ? -1 : 3;
    } else {
      series[degree] = 1;
    }
    series *= std::sqrt(3 / std::pow(lengths[0], 3) / inner_product(all[i], all[i], lengths));
  }
  return all;
}

Matrix to_rows(const Eigen::MatrixXd& matrix) {
  Matrix rows;
  for (const auto& row : matrix.rowwise()) rows.emplace_back(row.begin(), row.end());
  return rows;
}

}  // namespace

Galerkin galerkin(const Rig& rig, int shape_count) {
  const Lengths lengths = {rig.mass_position, rig.length - rig.mass_position};
  std::vector<Piecewise> shapes;
  for (const Piecewise& curvature : curvatures(shape_count, lengths)) {
    shapes.push_back(antiderivative(antiderivative(curvature, lengths), lengths));
  }

  Galerkin result;
  Eigen::MatrixXd mass(shape_count, shape_count);
  for (int i = 0; i < shape_count; ++i) {
    const double integral = lengths[0] * shapes[i][0][0] + lengths[1] * shapes[i][1][0];
    result.forcing.push_back(rig.mass_per_length() * integral);
    for (int j = 0; j < shape_count; ++j) {
      mass(i, j) = rig.mass_per_length() * inner_product(shapes[i], shapes[j], lengths);
    }
  }
  // Only the first function moves the mass.
  mass(0, 0) += rig.mass;
  result.forcing[0] += rig.mass;
  result.mass = to_rows(mass);

  const double bending = 3 / std::pow(rig.mass_position, 3);
  const auto identity = Eigen::MatrixXd::Identity(shape_count, shape_count);
  result.stiffness = to_rows(rig.rigidity() * bending * identity);
  if (rig.damping) result.damping = to_rows(*rig.damping * bending * identity);

  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(mass, Eigen::EigenvaluesOnly);
  for (int i = shape_count - 1; i >= 0 && modes.eigenvalues()[i] > 0; --i) {
    result.frequencies.push_back(std::sqrt(rig.rigidity() * bending / modes.eigenvalues()[i]) /
                                 (2 * std::numbers::pi));
  }
  return result;
}

}  // namespace graze::beam
