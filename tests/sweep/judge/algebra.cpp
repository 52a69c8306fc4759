#include "algebra.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>

namespace judge {

Multipliers eigenvalues(const Matrix& matrix) {
  if (!matrix.allFinite()) return {};
  const Eigen::EigenSolver<Matrix> solver(matrix, false);
  if (solver.info() != Eigen::Success) return {};
  Multipliers values(solver.eigenvalues().begin(), solver.eigenvalues().end());
  std::sort(values.begin(), values.end(), [](auto a, auto b) { return std::abs(a) > std::abs(b); });
  return values;
}

Solution solve(const Matrix& matrix, const Matrix& right_sides) {
  const Eigen::PartialPivLU<Matrix> lu(matrix);
  int sign = static_cast<int>(lu.permutationP().determinant());
  for (const double pivot : lu.matrixLU().diagonal()) sign = pivot < 0 ? -sign : sign;
  return {lu.solve(right_sides), sign};
}

}  // namespace judge
