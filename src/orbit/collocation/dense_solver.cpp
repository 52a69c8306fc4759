#include "orbit/collocation/dense_solver.hpp"

#include <Eigen/LU>
#include <Eigen/QR>
#include <Eigen/SVD>
#include <algorithm>
#include <cmath>
#include <limits>

namespace graze::orbit {

namespace {

// These are for the scaled matrix, whose entries are at most 1.
constexpr double kSmallPivot = 1e-4;         // Then the singular values are looked at,
constexpr int kMostForSingularValues = 100;  // if that does not take too long.
constexpr double kSmallSingularValue = 1e-4;
constexpr double kSingular = 1e-12;  // Below this the determinant's sign is rounding error.
constexpr double kResidualNoise = 1e-13;

// Eigen 5 takes in the type what Eigen 3 takes with each matrix.
constexpr int kSingularVectors = Eigen::ComputeFullU | Eigen::ComputeFullV;
#if EIGEN_VERSION_AT_LEAST(5, 0, 0)
using Svd = Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner | kSingularVectors>;
void decompose(Svd& svd, const Eigen::Map<const Eigen::MatrixXd>& matrix) { svd.compute(matrix); }
#else
using Svd = Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner>;
void decompose(Svd& svd, const Eigen::Map<const Eigen::MatrixXd>& matrix) {
  svd.compute(matrix, kSingularVectors);
}
#endif

}  // namespace

struct DenseSolver::Factors {
  Eigen::PartialPivLU<Eigen::MatrixXd> lu;
  Eigen::HouseholderQR<Eigen::MatrixXd> qr;
  bool orthogonal = false;
  Eigen::VectorXd rhs;
  Eigen::VectorXd solution;
  Svd svd;
  int small = 0;  // Singular values, which are the last.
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

  auto& svd = factors_->svd;
  int& small = factors_->small;
  small = 0;
  if (size_ > kMostForSingularValues || !(upper.diagonal().cwiseAbs().minCoeff() < kSmallPivot) ||
      !matrix.allFinite())
    return;
  decompose(svd, matrix);
  small = static_cast<int>((svd.singularValues().array() < kSmallSingularValue).count());
}

int DenseSolver::determinant_sign() const {
  const auto& [lu, qr, orthogonal, rhs, solution, svd, small] = *factors_;
  if (small > 0 && svd.singularValues()(size_ - 1) < kSingular) return 0;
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
  auto& [lu, qr, orthogonal, rhs, solution, svd, small] = *factors_;
  rhs.resize(size_);
  for (int k = 0; k < size_; ++k) rhs(k) = values[k] * row_scales_[k];
  std::vector<int> dropped;
  const double noise = small > 0 ? kResidualNoise * std::max(1.0, rhs.norm()) : 0;
  for (int k = size_ - small; k < size_; ++k) {
    const double part = svd.matrixU().col(k).dot(rhs);
    if (std::abs(part) > noise) continue;
    rhs -= part * svd.matrixU().col(k);
    dropped.push_back(k);
  }
  if (orthogonal) {
    solution = qr.solve(rhs);
  } else {
    solution = lu.solve(rhs);
  }
  for (const int k : dropped) solution -= svd.matrixV().col(k).dot(solution) * svd.matrixV().col(k);
  for (int k = 0; k < size_; ++k) values[k] = solution(k) * scales_[k];
}

}  // namespace graze::orbit
