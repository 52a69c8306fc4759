// Gaussian elimination with partial pivoting. The matrix mostly has a dozen rows or so, and at
// that size Eigen's takes several times as long.
#include <algorithm>
#include <limits>

#include "expression/pack.hpp"
#include "orbit/collocation/dense_solver.hpp"

namespace graze::orbit {

GRAZE_KERNEL void DenseSolver::equilibrate<kPath>() {
  const int size = size_;
  const double* scales = scales_.data();
  for (int r = 0; r < size; ++r) {
    double* row = &entries_[r * stride_];
    double largest = 0;
    for (int c = 0; c < size; ++c) largest = std::max(largest, std::abs(row[c] * scales[c]));
    const double factor = row_scales_[r] = largest > 0 ? 1 / largest : 1;
    for (int c = 0; c < size; c += kWidth)
      store(row + c, load(row + c) * load(scales + c) * factor);
  }
}

GRAZE_KERNEL void DenseSolver::eliminate<kPath>() {
  constexpr int kSparseBeyond = 32;  // Rows. Then it pays to look for the zero blocks.
  const int size = size_;
  const int stride = stride_;
  double* const upper = upper_.data();
  std::copy_n(entries_.data(), size * stride, upper);
  for (int k = 0; k < size; ++k) {
    int best = k;
    double largest = std::abs(upper[k * stride + k]);
    for (int r = k + 1; r < size; ++r) {
      const double candidate = std::abs(upper[r * stride + k]);
      best = candidate > largest ? r : best;
      largest = std::max(largest, candidate);
    }
    exchanges_[k] = best;
    // Whole packs are worked on. What that leaves before the diagonal is never read.
    const int first = k / kWidth * kWidth;
    double* own = upper + k * stride;
    for (int c = first; c < size && best != k; c += kWidth) {
      const Pack moved = load(upper + best * stride + c);
      store(upper + best * stride + c, load(own + c));
      store(own + c, moved);
    }
    // As in inverse iteration, a pivot of exactly zero becomes one of rounding error. A singular
    // system then gives its null vector, or a solution if it has one.
    if (own[k] == 0) own[k] = std::numeric_limits<double>::epsilon();
    double* multipliers = &lower_[k * stride];
    const double pivot = own[k];
    multipliers[k] = 1 / pivot;
    for (int r = k + 1; r < size; ++r) {
      double* row = upper + r * stride;
      const Pack multiplier(multipliers[r] = row[k] / pivot);
      if (size > kSparseBeyond && row[k] == 0) continue;
      for (int c = first; c < size; c += kWidth)
        store(row + c, fused_less(multiplier, load(own + c), load(row + c)));
    }
  }
}

GRAZE_KERNEL void DenseSolver::substitute<kPath>(double* values) {
  const int size = size_;
  const int stride = stride_;
  for (int k = 0; k < size; ++k) {
    std::swap(values[k], values[exchanges_[k]]);
    const double less = -values[k];
    const double* multipliers = &lower_[k * stride];
    for (int r = k + 1; r < size; ++r) values[r] = fused(multipliers[r], less, values[r]);
  }
  for (int k = size - 1; k >= 0; --k) {
    const double less = -(values[k] *= lower_[k * stride + k]);
    for (int r = 0; r < k; ++r) values[r] = fused(upper_[r * stride + k], less, values[r]);
  }
}

}  // namespace graze::orbit
