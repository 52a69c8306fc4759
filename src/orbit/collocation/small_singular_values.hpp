#pragma once

#include <Eigen/Core>
#include <Eigen/QR>

namespace graze::orbit {

/// Singular values of a matrix, with their left and right vectors as columns.
struct SingularTriplets {
  Eigen::VectorXd values;
  Eigen::MatrixXd left;
  Eigen::MatrixXd right;
};

/// Those below `limit`, of a finite matrix whose entries are at most 1 and whose factor R has no
/// zero on its diagonal. Of a large matrix, close values above a hundredth of `limit` may be left
/// out.
SingularTriplets small_singular_values(const Eigen::MatrixXd& matrix,
                                       const Eigen::HouseholderQR<Eigen::MatrixXd>& factors,
                                       double limit);

}  // namespace graze::orbit
