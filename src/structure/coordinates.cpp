#include "structure/coordinates.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace graze::structure {
namespace {

constexpr double kProductNoise = 1e-14;

// The first point's motion in the mode that adds most to its flexibility.
double unit_of(const Reduction& reduction) {
  const Vector first = matrix_of(reduction.points).row(0);
  Index dominant = 0;
  (first.array().square() / (vector_of(reduction.eigenvalues).array() + reduction.shift))
      .maxCoeff(&dominant);
  return std::abs(first[dominant]);
}

}  // namespace

Coordinates::Coordinates(const Reduction& reduction) {
  const Matrix points = matrix_of(reduction.points);
  const Index r = points.rows();
  const Index n = points.cols();
  for (int k = 0; k < n; ++k) {
    if (std::ranges::count(reduction.pivots, k) == 0) rest.push_back(k);
  }
  const double unit = unit_of(reduction);
  to_states = Matrix::Zero(n, n);
  to_modes = Matrix::Zero(n, n);
  to_states.topRows(r) = points;
  Matrix pivotal(r, r);
  for (Index k = 0; k < r; ++k) pivotal.col(k) = points.col(reduction.pivots[k]);
  Matrix right = Matrix::Identity(r, n);
  for (Index k = r; k < n; ++k) {
    to_states(k, rest[k - r]) = unit;
    to_modes(rest[k - r], k) = 1 / unit;
    right.col(k) = -points.col(rest[k - r]) / unit;
  }
  const Matrix solved = pivotal.partialPivLu().solve(right);
  for (Index k = 0; k < r; ++k) to_modes.row(reduction.pivots[k]) = solved.row(k);
  mobility =
      without_noise(to_states * points.transpose(), kProductNoise * to_states.rowwise().norm() *
                                                        points.rowwise().norm().transpose());
}

Matrix Coordinates::in_states(const Matrix& modal) const {
  const Matrix terms = Matrix(to_states.cwiseAbs()) * Matrix(modal.cwiseAbs());
  return without_noise(Matrix(to_states * modal) * to_modes,
                       kProductNoise * Matrix(terms * Matrix(to_modes.cwiseAbs())));
}

}  // namespace graze::structure
