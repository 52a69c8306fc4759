#include "beam/theory/galerkin.hpp"

#include <Eigen/Eigenvalues>
#include <array>
#include <cmath>
#include <numbers>

#include "beam/theory/piecewise.hpp"

namespace graze::beam {
namespace {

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
    shapes.push_back(deflection_of(curvature, lengths));
  }

  Galerkin result;
  Eigen::MatrixXd mass(shape_count, shape_count);
  for (int i = 0; i < shape_count; ++i) {
    result.forcing.push_back(rig.mass_per_length() * integral_of(shapes[i], lengths));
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
