#include "orbit/floquet/merged_factors.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

namespace graze::orbit {

model::Buffer balancing_weights(std::span<const double> factors, int n) {
  constexpr int kMostPasses = 100;
  const std::size_t size = static_cast<std::size_t>(n) * n;
  model::Buffer sizes(size);
  for (std::size_t at = 0; at < factors.size(); at += size) {
    for (std::size_t k = 0; k < size; ++k) sizes[k] += std::abs(factors[at + k]);
  }
  model::Buffer weights(size, 1.0);
  bool changed = true;
  for (int pass = 0; changed && pass < kMostPasses; ++pass) {
    changed = false;
    for (int state = 0; state < n; ++state) {
      double row = 0;
      double column = 0;
      for (int k = 0; k < n; ++k) {
        row += sizes[state * n + k];
        column += sizes[k * n + state];
      }
      const double imbalance = row / column;
      if (!std::isnormal(imbalance) || (imbalance > 0.25 && imbalance < 4)) continue;
      const double unit = std::ldexp(1.0, std::ilogb(imbalance) / 2);
      for (model::Buffer* matrix : {&sizes, &weights}) {
        for (int k = 0; k < n; ++k) {
          (*matrix)[k * n + state] *= unit;
          (*matrix)[state * n + k] /= unit;
        }
      }
      changed = true;
    }
  }
  return weights;
}

namespace {

// In the product P = F_N ... F_1, the rounding error of the k-th multiplication is at most eps
// times |F_N ... F_k+1| |F_k| |F_k-1 ... F_1|. Times the size of P's inverse, that bounds the
// relative change of every singular value. Where it is too large, each half is tried by itself.
//
// `Size` is int, or a compile-time constant.
template <class Size>
class Merger {
 public:
  Merger(std::span<const double> factors, Size n)
      : n_(n), factors_(factors.begin(), factors.end()), work_(std::size_t{3} * size()) {
    const model::Buffer weights = balancing_weights(factors, n);
    const int count = static_cast<int>(factors.size()) / size();
    sizes_.resize(count);
    reaches_.resize(count);
    for (int k = 0; k < count; ++k) {
      for (int entry = 0; entry < size(); ++entry) factor(k)[entry] *= weights[entry];
      sizes_[k] = norm(factor(k));
    }
    merge(0, count);
  }

  MergedFactors result;

 private:
  [[nodiscard]] int size() const { return n_ * n_; }
  double* factor(int k) { return &factors_[static_cast<std::size_t>(k) * size()]; }

  // The root mean square of the singular values.
  [[nodiscard]] double norm(const double* matrix) const {
    double sum = 0;
    for (int r = 0; r < n_; ++r) {
      double part = 0;
      for (int c = 0; c < n_; ++c) part += matrix[r * n_ + c] * matrix[r * n_ + c];
      sum += part;
    }
    return std::sqrt(sum / n_);
  }

  void multiply(const double* __restrict a, const double* __restrict b,
                double* __restrict product) const {
    for (int r = 0; r < n_; ++r) {
      for (int c = 0; c < n_; ++c) product[r * n_ + c] = a[r * n_] * b[c];
      for (int k = 1; k < n_; ++k) {
        for (int c = 0; c < n_; ++c) product[r * n_ + c] += a[r * n_ + k] * b[k * n_ + c];
      }
    }
  }

  // Gauss-Jordan elimination in place. The exchanges are not undone, as they change no norm.
  double norm_of_inverse(double* matrix) const {
    for (int k = 0; k < n_; ++k) {
      int best = k;
      for (int r = k + 1; r < n_; ++r) {
        if (std::abs(matrix[r * n_ + k]) > std::abs(matrix[best * n_ + k])) best = r;
      }
      double* own = matrix + k * n_;
      if (best != k) std::swap_ranges(own, own + n_, matrix + best * n_);
      const double inverse = 1 / std::exchange(own[k], 1);
      for (int c = 0; c < n_; ++c) own[c] *= inverse;
      for (int r = 0; r < n_; ++r) {
        if (r == k) continue;
        const double multiplier = std::exchange(matrix[r * n_ + k], 0);
        for (int c = 0; c < n_; ++c) matrix[r * n_ + c] -= multiplier * own[c];
      }
    }
    return norm(matrix);
  }

  // The product of two or more factors, or null if forming it is harmful. An overflow or a
  // singular product fails the tests.
  const double* harmless_product(int first, int end) {
    double* product = work_.data();
    double* partial = product + size();
    double* next = partial + size();
    std::copy_n(factor(first), size(), product);
    for (int k = first + 1; k < end; ++k) {
      reaches_[k] = sizes_[k] * norm(product);
      multiply(factor(k), product, next);
      std::swap(product, next);
    }
    std::copy_n(product, size(), partial);
    const double allowed = kHarmlessLoss / norm_of_inverse(partial);
    if (!std::isnormal(allowed) || !(reaches_[end - 1] < allowed)) return nullptr;
    std::copy_n(factor(end - 1), size(), partial);
    for (int k = end - 2; k > first; --k) {
      if (!(norm(partial) * reaches_[k] < allowed)) return nullptr;
      multiply(partial, factor(k), next);
      std::swap(partial, next);
    }
    return product;
  }

  void merge(int first, int end) {
    const double* product = end - first == 1 ? factor(first) : harmless_product(first, end);
    if (product == nullptr) {
      merge(first, (first + end) / 2);
      merge((first + end) / 2, end);
      return;
    }
    double largest = 0;
    for (int k = 0; k < size(); ++k) largest = std::max(largest, std::abs(product[k]));
    const int exponent = std::isnormal(largest) ? std::ilogb(largest) : 0;
    const double unit = std::ldexp(1.0, -exponent);
    for (int k = 0; k < size(); ++k) result.entries.push_back(unit * product[k]);
    result.exponent += exponent;
  }

  Size n_;
  model::Buffer factors_;  // Balanced.
  model::Buffer sizes_;
  model::Buffer reaches_;  // |F_k| |F_k-1 ... F_1|
  model::Buffer work_;
};

}  // namespace

model::Buffer plain_product(std::span<const double> factors, int n) {
  const std::size_t size = static_cast<std::size_t>(n) * n;
  const model::Buffer weights = balancing_weights(factors, n);
  model::Buffer product(factors.begin(), factors.begin() + size);
  double bound = 1;
  for (std::size_t at = 0; at < factors.size(); at += size) {
    double largest = 0;
    for (std::size_t k = 0; k < size; ++k)
      largest = std::max(largest, std::abs(factors[at + k] * weights[k]));
    bound *= largest;
    if (at == 0) continue;
    model::Buffer next(size);
    for (std::size_t k = 0; k < size; ++k) {
      const double entry = factors[at + k];
      const double* __restrict in = &product[k % n * n];
      double* __restrict out = &next[k - k % n];
      if (entry == 0) continue;
      for (int c = 0; c < n; ++c) out[c] += entry * in[c];
    }
    product = std::move(next);
  }
  return bound < kHarmlessLoss ? product : model::Buffer();
}

// Two degrees of freedom get loops of fixed length.
MergedFactors merge_factors(std::span<const double> factors, int n) {
  if (n == 4) return Merger(factors, std::integral_constant<int, 4>{}).result;
  return Merger(factors, n).result;
}

}  // namespace graze::orbit
