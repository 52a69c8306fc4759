#include "orbit/floquet/product_eigenvalues.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "orbit/floquet/matrix_eigenvalues.hpp"
#include "orbit/floquet/merged_factors.hpp"
#include "orbit/floquet/periodic_schur.hpp"
#include "orbit/floquet/scaled_product.hpp"

namespace graze::orbit {
namespace {

using Spectrum = std::vector<std::complex<double>>;

// Two states need only the product's trace and determinant. The trace is spoilt if the columns of a
// partial product are much nearer to parallel than those of the whole; then the answer is empty.
Spectrum two_state_eigenvalues(std::span<const double> factors) {
  ScaledBlock product;
  double alignment = 0;
  double most_alignment = 0;
  for (std::size_t at = 0; at < factors.size(); at += 4) {
    product.multiply(factors[at], factors[at + 1], factors[at + 2], factors[at + 3]);
    alignment = (std::abs(product.a * product.d) + std::abs(product.b * product.c)) /
                std::abs(product.entry_determinant());
    most_alignment = std::max(most_alignment, alignment);
  }
  if (!std::isfinite(alignment) || most_alignment > kHarmlessLoss * alignment) return {};
  const auto pair = product.eigenvalues(0);
  return {pair.begin(), pair.end()};
}

// Conjugates have one modulus, so a stable sort keeps them together.
void sort_by_modulus(Spectrum& values) {
  std::stable_sort(values.begin(), values.end(),
                   [](auto a, auto b) { return std::abs(a) > std::abs(b); });
}

}  // namespace

Spectrum product_eigenvalues(std::span<const double> factors, int n) {
  Spectrum values;
  if (n == 2) values = two_state_eigenvalues(factors);
  if (!values.empty()) return values;

  if (std::all_of(factors.begin(), factors.end(), [](double x) { return std::isfinite(x); })) {
    MergedFactors merged = merge_factors(factors, n);
    values = periodic_schur_eigenvalues(merged.entries, n, merged.exponent);
  }
  sort_by_modulus(values);
  values.resize(n, std::numeric_limits<double>::quiet_NaN());
  return values;
}

Spectrum leading_eigenvalues(std::span<const double> factors, int n) {
  const model::Buffer product = n > 2 ? plain_product(factors, n) : model::Buffer();
  Spectrum values = product.empty() ? Spectrum() : matrix_eigenvalues(product, n);
  if (values.empty()) return product_eigenvalues(factors, n);
  sort_by_modulus(values);
  return values;
}

}  // namespace graze::orbit
