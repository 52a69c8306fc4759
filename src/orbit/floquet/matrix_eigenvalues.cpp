#include "orbit/floquet/matrix_eigenvalues.hpp"

#include <Eigen/Eigenvalues>

#include "orbit/floquet/merged_factors.hpp"

namespace graze::orbit {

std::vector<std::complex<double>> matrix_eigenvalues(std::span<const double> matrix, int n) {
  using Map = Eigen::Map<const Eigen::MatrixXd>;
  if (!Map(matrix.data(), n, n).allFinite()) return {};
  const model::Buffer weights = balancing_weights(matrix, n);
  const Eigen::MatrixXd balanced = Map(matrix.data(), n, n).cwiseProduct(Map(weights.data(), n, n));
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(balanced, false);
  if (solver.info() != Eigen::Success) return {};
  return {solver.eigenvalues().begin(), solver.eigenvalues().end()};
}

}  // namespace graze::orbit
