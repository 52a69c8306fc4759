#include "orbit/collocation/dense_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "orbit/collocation/small_singular_values.hpp"

namespace graze::orbit {

namespace {

// These are for the scaled matrix, whose entries are at most 1.
constexpr double kSmallPivot = 1e-4;         // Then the singular values are looked at,
constexpr int kMostForSingularValues = 100;  // if that does not take too long.
constexpr double kSmallSingularValue = 1e-4;
constexpr double kSingular = 1e-12;  // Below this the determinant's sign is rounding error.
constexpr double kResidualNoise = 1e-13;

}  // namespace

struct DenseSolver::Decompositions {
  Eigen::MatrixXd matrix;
  Eigen::HouseholderQR<Eigen::MatrixXd> qr;
  SingularTriplets small;

  void factor() {
    qr.compute(matrix);
    // As in `eliminate`. Eigen owns these entries, but keeps nothing that depends on them.
    auto& upper = const_cast<Eigen::MatrixXd&>(qr.matrixQR());
    for (Eigen::Index k = 0; k < upper.rows(); ++k) {
      if (upper(k, k) == 0) upper(k, k) = std::numeric_limits<double>::epsilon();
    }
  }
};

DenseSolver::DenseSolver() : eigen_(std::make_unique<Decompositions>()) {}
DenseSolver::~DenseSolver() = default;

void DenseSolver::reset(int size) {
  size_ = size;
  stride_ = model::round_up_to_lanes(size);
  const std::size_t count = static_cast<std::size_t>(size) * stride_;
  for (model::Buffer* matrix : {&entries_, &upper_, &lower_}) model::grow(*matrix, count);
  std::fill_n(entries_.begin(), count, 0.0);
  scales_.assign(stride_, 1.0);
  row_scales_.resize(size);
  exchanges_.resize(size);
}

double DenseSolver::pivot(int k) const {
  return orthogonal_ ? eigen_->qr.matrixQR()(k, k) : upper_[k * stride_ + k];
}

void DenseSolver::factor(bool orthogonal) {
  using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  const Eigen::Map<const RowMajor, 0, Eigen::OuterStride<>> matrix(entries_.data(), size_, size_,
                                                                   Eigen::OuterStride<>(stride_));
  GRAZE_ON_PATH(equilibrate);
  orthogonal_ = orthogonal;
  if (orthogonal) {
    eigen_->matrix = matrix;
    eigen_->factor();
  } else {
    GRAZE_ON_PATH(eliminate);
  }

  small_ = 0;
  bool has_small_pivot = false;
  for (int k = 0; k < size_; ++k) has_small_pivot |= std::abs(pivot(k)) < kSmallPivot;
  if (size_ > kMostForSingularValues || !has_small_pivot || !matrix.allFinite()) return;
  if (!orthogonal) {
    eigen_->matrix = matrix;
    eigen_->factor();
  }
  eigen_->small = small_singular_values(eigen_->matrix, eigen_->qr, kSmallSingularValue);
  small_ = static_cast<int>(eigen_->small.values.size());
}

int DenseSolver::determinant_sign() const {
  if (small_ > 0 && eigen_->small.values.minCoeff() < kSingular) return 0;
  int flips = 0;
  for (int k = 0; k < size_; ++k) {
    flips += pivot(k) < 0 ? 1 : 0;
    flips += (orthogonal_ ? eigen_->qr.hCoeffs()(k) != 0 : exchanges_[k] != k) ? 1 : 0;
  }
  return flips % 2 == 0 ? 1 : -1;
}

void DenseSolver::solve(std::vector<double>& values) {
  const auto& [sizes, left, right] = eigen_->small;
  Eigen::Map<Eigen::VectorXd> vector(values.data(), size_);
  for (int k = 0; k < size_; ++k) values[k] *= row_scales_[k];
  std::vector<int> dropped;
  const double noise = small_ > 0 ? kResidualNoise * std::max(1.0, vector.norm()) : 0;
  for (int k = 0; k < small_; ++k) {
    const double part = left.col(k).dot(vector);
    if (std::abs(part) > noise) continue;
    vector -= part * left.col(k);
    dropped.push_back(k);
  }
  if (orthogonal_) {
    vector = eigen_->qr.solve(vector).eval();
  } else {
    GRAZE_ON_PATH(substitute, values.data());
  }
  for (const int k : dropped) vector -= right.col(k).dot(vector) * right.col(k);
  for (int k = 0; k < size_; ++k) values[k] *= scales_[k];
}

}  // namespace graze::orbit
