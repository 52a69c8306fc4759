// The directions in which a period map P is differentiated, for Lust and Roose's Newton-Picard
// method.
//
// A period wipes out most disturbances of a large, damped model. Subspace iteration finds an
// orthonormal basis V of the others, and P is taken to be (P V) V^T. So Newton's method acts on
// those, and plain iteration on the rest. The basis grows until it has room to spare, at worst to
// the whole space, which a small model has from the start.
#pragma once

#include <Eigen/Core>

namespace graze::simulation {

class SlowDirections {
 public:
  explicit SlowDirections(int states);

  [[nodiscard]] const Eigen::MatrixXd& basis() const { return basis_; }
  [[nodiscard]] bool is_whole() const { return basis_.cols() == basis_.rows(); }
  /// Takes the next basis from the `images` P V. Returns whether V was fit for Newton's method.
  bool follow(const Eigen::MatrixXd& images);

 private:
  /// Keeps the present directions, and adds random ones up to this number.
  void widen(int count);

  Eigen::MatrixXd basis_;
  bool is_raw_ = false;  // Some of it is random.
  int too_few_ = 0;
};

}  // namespace graze::simulation
