// These loops are simple enough for the compiler to vectorise.
#include "continuation/newton/cubic.hpp"
#include "expression/pack.hpp"

namespace graze::continuation {

GRAZE_KERNEL void Cubic::fit<kPath>(double unit, const double* before, const double* after) {
  const double inverse = 1 / length_;
  double* __restrict second = second_.data();
  double* __restrict third = third_.data();
  for (std::size_t k = 0, size = second_.size(); k < size; ++k) {
    const double mean_slope = second[k] * inverse;
    const double excess = unit * before[k] + after[k] - 2 * mean_slope;
    second[k] = (excess + after[k] - mean_slope) * inverse;
    third[k] = excess * (inverse * inverse);
  }
}

GRAZE_KERNEL void Cubic::add_terms<kPath>(const double* tangent, std::array<double, 3> weights,
                                          std::size_t first, std::size_t count,
                                          double* __restrict sums) const {
  const auto [a, b, c] = weights;
  tangent += first;
  if (second_.empty()) {
    for (std::size_t k = 0; k < count; ++k) sums[k] += a * tangent[k];
    return;
  }
  const double* second = &second_[first];
  const double* third = &third_[first];
  for (std::size_t k = 0; k < count; ++k)
    sums[k] += fused(a, tangent[k], fused(b, second[k], c * third[k]));
}

}  // namespace graze::continuation
