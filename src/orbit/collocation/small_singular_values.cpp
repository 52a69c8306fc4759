// By inverse iteration with the triangular factor, one value at a time. That is dozens of times
// cheaper than the whole decomposition, which is needed only where two values are close.
#include "orbit/collocation/small_singular_values.hpp"

#include <Eigen/SVD>
#include <cmath>
#include <utility>

namespace graze::orbit {
namespace {

constexpr int kMostIterations = 40;
constexpr double kSettled = 1e-14;  // The change of a unit vector in one iteration.
// An estimate is never too small. After so many iterations it is not `kClearlyAbove` times too
// large either, unless the start was all but orthogonal to the vector.
constexpr int kIterationsToJudge = 4;
constexpr double kClearlyAbove = 5;
// A crowd of values not far below the limit comes from an unknown whose scale is too large, and
// magnifies rounding errors little. In a large matrix it is not worth the whole decomposition.
constexpr double kClearlyBelow = 0.01;
constexpr int kCheapSize = 16;

SingularTriplets by_decomposition(const Eigen::MatrixXd& matrix, double limit) {
  // Eigen 5 takes in the type what Eigen 3 takes with each matrix.
  constexpr int kVectors = Eigen::ComputeFullU | Eigen::ComputeFullV;
#if EIGEN_VERSION_AT_LEAST(5, 0, 0)
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner | kVectors> svd(matrix);
#else
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> svd(matrix, kVectors);
#endif
  const Eigen::Index count = (svd.singularValues().array() < limit).count();
  return {svd.singularValues().tail(count), svd.matrixU().rightCols(count),
          svd.matrixV().rightCols(count)};
}

// Makes a unit vector that is orthogonal to the columns, and returns the length that it had. They
// may be nearly all of it, so they are taken out twice.
double orthonormalise(Eigen::VectorXd& vector, const Eigen::MatrixXd& columns) {
  for (Eigen::Index k = 0; k < 2 * columns.cols(); ++k)
    vector -= columns.col(k % columns.cols()).dot(vector) * columns.col(k % columns.cols());
  const double length = vector.norm();
  vector /= length;
  return length;
}

void append(Eigen::MatrixXd& columns, const Eigen::VectorXd& column) {
  columns.conservativeResize(Eigen::NoChange, columns.cols() + 1);
  columns.col(columns.cols() - 1) = column;
}

struct Estimate {
  double value = 0;
  Eigen::VectorXd left;
  Eigen::VectorXd right;
  bool settled = false;
};

// The least singular value of R that is not yet among those `found`.
Estimate inverse_iteration(const Eigen::MatrixXd& factors, const SingularTriplets& found,
                           double limit) {
  const auto upper = factors.triangularView<Eigen::Upper>();
  const Eigen::Index rank = found.values.size();
  Estimate estimate{0, {}, Eigen::VectorXd(factors.rows())};
  auto& [value, left, right, settled] = estimate;
  for (Eigen::Index k = 0; k < right.size(); ++k)
    right(k) = std::sin(1.0 + rank + 1.7 * k * (k + rank));
  orthonormalise(right, found.right);
  Eigen::VectorXd before;
  double change = 1;
  for (int iteration = 1;; ++iteration) {
    left = before = right;
    upper.transpose().solveInPlace(left);
    orthonormalise(left, found.left);
    right = left;
    upper.solveInPlace(right);
    value = 1 / orthonormalise(right, found.right);
    const double last_change = std::exchange(change, (right - before).norm());
    settled = change < kSettled;
    const bool would_settle =
        change * std::pow(change / last_change, kMostIterations - iteration) < kSettled;
    if (settled ||
        (iteration >= kIterationsToJudge && (value > kClearlyAbove * limit || !would_settle)))
      return estimate;
  }
}

}  // namespace

SingularTriplets small_singular_values(const Eigen::MatrixXd& matrix,
                                       const Eigen::HouseholderQR<Eigen::MatrixXd>& factors,
                                       double limit) {
  const Eigen::Index size = matrix.rows();
  SingularTriplets found{{}, Eigen::MatrixXd(size, 0), Eigen::MatrixXd(size, 0)};
  for (Eigen::Index rank = 0; rank < size; ++rank) {
    const Estimate next = inverse_iteration(factors.matrixQR(), found, limit);
    const bool matters = size <= kCheapSize ? next.value < kClearlyAbove * limit
                                            : next.value < kClearlyBelow * limit;
    if (!next.settled && (matters || std::isnan(next.value)))
      return by_decomposition(matrix, limit);
    if (!next.settled || next.value >= limit) break;
    found.values.conservativeResize(rank + 1);
    found.values(rank) = next.value;
    append(found.left, next.left);
    append(found.right, next.right);
  }
  for (Eigen::Index k = 0; k < found.left.cols(); ++k) {
    const Eigen::VectorXd left = found.left.col(k);
    found.left.col(k) = factors.householderQ() * left;
  }
  return found;
}

}  // namespace graze::orbit
