#include "structure/factor.hpp"

#include <Eigen/OrderingMethods>
#include <vector>

namespace graze::structure {
namespace {

// Row k of L has the nodes on the paths up the elimination tree from the entries of column k of the
// upper triangle (Liu). So the count takes one step for each entry.
std::int64_t count_factor(const Sparse& upper, std::int64_t most) {
  std::vector<int> parent(upper.rows(), -1);
  std::vector<int> last_visit(upper.rows());
  std::int64_t count = 0;
  for (int k = 0; k < upper.cols() && count <= most; ++k) {
    last_visit[k] = k;
    ++count;
    for (Sparse::InnerIterator entry(upper, k); entry; ++entry) {
      for (int node = entry.index(); last_visit[node] != k; node = parent[node]) {
        if (parent[node] < 0) parent[node] = k;
        last_visit[node] = k;
        ++count;
      }
    }
  }
  return count;
}

}  // namespace

Factor::Factor(const Sparse& pattern, std::int64_t most) {
  Permutation inverse;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), inverse);
  order_ = inverse.inverse();
  entries_ = count_factor(ordered_upper(pattern), most);
}

Sparse Factor::ordered_upper(const Sparse& lower) const {
  Sparse upper(lower.rows(), lower.cols());
  upper.selfadjointView<Eigen::Upper>() = lower.selfadjointView<Eigen::Lower>().twistedBy(order_);
  return upper;
}

bool Factor::compute(const Sparse& lower) {
  cholesky_.compute(ordered_upper(lower));
  return cholesky_.info() == Eigen::Success;
}

Vector Factor::response_to(const Vector& forces) const {
  Vector energy = order_ * forces;
  cholesky_.matrixL().solveInPlace(energy);
  return energy;
}

Vector Factor::deflection(Vector energy) const {
  cholesky_.matrixU().solveInPlace(energy);
  return order_.transpose() * energy;
}

}  // namespace graze::structure
