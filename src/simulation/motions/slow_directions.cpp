#include "simulation/motions/slow_directions.hpp"

#include <random>
#include <utility>

#include "simulation/controls.hpp"

namespace graze::simulation {
namespace {

// Gram and Schmidt's method, twice over, with the longest column first. Returns their lengths.
std::vector<double> orthonormalise(Eigen::MatrixXd& columns) {
  std::vector<double> lengths;
  for (Eigen::Index k = 0; k < columns.cols(); ++k) {
    for (Eigen::Index j = k + 1; j < columns.cols(); ++j) {
      if (columns.col(j).norm() > columns.col(k).norm()) columns.col(j).swap(columns.col(k));
    }
    lengths.push_back(columns.col(k).norm());
    columns.col(k).normalize();
    for (Eigen::Index j = k + 1; j < columns.cols(); ++j) {
      for (int pass = 0; pass < 2; ++pass)
        columns.col(j) -= columns.col(k).dot(columns.col(j)) * columns.col(k);
    }
  }
  return lengths;
}

}  // namespace

SlowDirections::SlowDirections(int states) : basis_(states, 0) {
  widen(kShooting.first_directions);
}

void SlowDirections::widen(int count) {
  const Eigen::Index states = basis_.rows();
  const Eigen::Index kept = basis_.cols();
  is_raw_ = count < kShooting.most_share * static_cast<double>(states);
  if (!is_raw_) {
    basis_.setIdentity(states, states);
    return;
  }
  std::mt19937 random(count);
  basis_.conservativeResize(states, count);
  for (Eigen::Index k = kept * states; k < basis_.size(); ++k)
    basis_(k) = std::ldexp(random(), -31) - 1;
  orthonormalise(basis_);
}

bool SlowDirections::follow(const Eigen::MatrixXd& images) {
  if (is_whole()) return true;
  basis_ = images;
  const std::vector<double> lengths = orthonormalise(basis_);
  const int count = static_cast<int>(lengths.size());
  const double negligible = kShooting.wiped_out * std::min(1.0, lengths[0]);
  const auto slow = static_cast<int>(
      std::ranges::count_if(lengths, [&](double length) { return length > negligible; }));
  if (slow == count) {
    too_few_ = count;
    widen(2 * count);
    return false;
  }
  if (!std::exchange(is_raw_, false)) return true;
  basis_.conservativeResize(Eigen::NoChange,
                            std::min(count, std::max(slow, too_few_) + kShooting.spare_directions));
  return false;
}

}  // namespace graze::simulation
