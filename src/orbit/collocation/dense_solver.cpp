#include "orbit/collocation/dense_solver.hpp"

#include <Eigen/LU>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <limits>

namespace graze::orbit {

struct DenseSolver::Factors {
  Eigen::PartialPivLU<Eigen::MatrixXd> lu;
  Eigen::HouseholderQR<Eigen::MatrixXd> qr;
  bool orthogonal = false;
  Eigen::VectorXd rhs;
  Eigen::VectorXd solution;
};

DenseSolver::DenseSolver() : factors_(std::make_unique<Factors>()) {}
DenseSolver::~DenseSolver() = default;

void DenseSolver::reset(int size) {
  size_ = size;
  entries_.assign(static_cast<std::size_t>(size) * size, 0.0);
  scales_.assign(size, 1.0);
}

void DenseSolver::factor(bool orthogonal) {
  row_scales_.resize(size_);
  for (int row = 0; row < size_; ++row) {
    double largest = 0;
    for (int column = 0; column < size_; ++column) {
      largest = std::max(largest, std::abs((*this)(row, column) *= scales_[column]));
    }
    row_scales_[row] = largest > 0 ? 1 / largest : 1;
    for (int column = 0; column < size_; ++column) (*this)(row, column) *= row_scales_[row];
  }
  const Eigen::Map<const Eigen::MatrixXd> matrix(entries_.data(), size_, size_);
  factors_->orthogonal = orthogonal;
  if (orthogonal) {
    factors_->qr.compute(matrix);
  } else {
    factors_->lu.compute(matrix);
  }
  // As in inverse iteration, a pivot of exactly zero becomes one of rounding error. A singular
  // system then gives its null vector, or a solution if it has one. Eigen owns these entries, but
  // keeps nothing that depends on them.
  auto& upper =
      const_cast<Eigen::MatrixXd&>(orthogonal ? factors_->qr.matrixQR() : factors_->lu.matrixLU());
  for (int k = 0; k < size_; ++k) {
    if (upper(k, k) == 0) upper(k, k) = std::numeric_limits<double>::epsilon();
  }
}

int DenseSolver::determinant_sign() const {
  const auto& [lu, qr, orthogonal, rhs, solution] = *factors_;
  int flips = 0;
  for (int k = 0; k < size_; ++k) {
    flips += (orthogonal ? qr.matrixQR() : lu.matrixLU())(k, k) < 0 ? 1 : 0;
    if (orthogonal) {
      flips += qr.hCoeffs()(k) != 0 ? 1 : 0;
      continue;
    }
    const auto& order = lu.permutationP().indices();
    for (int j = 0; j < k; ++j) flips += order(j) > order(k) ? 1 : 0;
  }
  return flips % 2 == 0 ? 1 : -1;
}

void DenseSolver::solve(std::vector<double>& values) {
  auto& [lu, qr, orthogonal, rhs, solution] = *factors_;
  rhs.resize(size_);
  for (int k = 0; k < size_; ++k) rhs(k) = values[k] * row_scales_[k];
  if (orthogonal) {
    solution = qr.solve(rhs);
  } else {
    solution = lu.solve(rhs);
  }
  for (int k = 0; k < size_; ++k) values[k] = solution(k) * scales_[k];
}

}  // namespace graze::orbit
