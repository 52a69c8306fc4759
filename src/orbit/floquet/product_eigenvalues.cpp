#include "orbit/floquet/product_eigenvalues.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>

#include "orbit/floquet/periodic_schur.hpp"
#include "orbit/floquet/scaled_product.hpp"

namespace graze::orbit {
namespace {

using Spectrum = std::vector<std::complex<double>>;
using FactorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// How far multiplying factors together may magnify their rounding errors.
constexpr double kHarmlessLoss = 1e4;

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

// Powers of two that multiply the factors' entries as a change of the states' units does, chosen so
// that each state's row and column are of like size.
FactorMatrix balancing_weights(std::span<const double> factors, Eigen::Index n) {
  constexpr int kMostPasses = 100;
  FactorMatrix sizes = FactorMatrix::Zero(n, n);
  for (std::size_t at = 0; at < factors.size(); at += n * n) {
    sizes += Eigen::Map<const FactorMatrix>(&factors[at], n, n).cwiseAbs();
  }
  FactorMatrix weights = FactorMatrix::Ones(n, n);
  bool changed = true;
  for (int pass = 0; changed && pass < kMostPasses; ++pass) {
    changed = false;
    for (Eigen::Index state = 0; state < n; ++state) {
      const double imbalance = sizes.row(state).sum() / sizes.col(state).sum();
      if (!std::isnormal(imbalance) || (imbalance > 0.25 && imbalance < 4)) continue;
      const double unit = std::ldexp(1.0, std::ilogb(imbalance) / 2);
      for (FactorMatrix* matrix : {&sizes, &weights}) {
        matrix->col(state) *= unit;
        matrix->row(state) /= unit;
      }
      changed = true;
    }
  }
  return weights;
}

// Brings the largest entry near 1, and returns the power of two taken out.
int normalise_factor(FactorMatrix& matrix) {
  const double size = matrix.cwiseAbs().maxCoeff();
  if (!std::isnormal(size)) return 0;
  const int exponent = std::ilogb(size);
  matrix *= std::ldexp(1.0, -exponent);
  return exponent;
}

// Balances the factors, and multiplies neighbours together while that is harmless.
Spectrum many_state_eigenvalues(std::span<const double> factors, Eigen::Index n) {
  const FactorMatrix weights = balancing_weights(factors, n);
  std::vector<double> merged;
  FactorMatrix group;
  FactorMatrix factor;
  FactorMatrix product;
  FactorMatrix inverse;
  Eigen::PartialPivLU<FactorMatrix> lu(n);
  int exponent = 0;
  const auto absorb = [&] {
    product.noalias() = factor * group;
    inverse = lu.compute(product).solve(FactorMatrix::Identity(n, n));
    // Rounding errors are of size 1, as both operands are. A singular product fails the test.
    if (!(inverse.norm() < kHarmlessLoss)) return false;
    group.swap(product);
    exponent += normalise_factor(group);
    return true;
  };
  const auto close_group = [&] {
    merged.insert(merged.end(), group.data(), group.data() + group.size());
  };
  for (std::size_t at = 0; at < factors.size(); at += n * n) {
    factor = Eigen::Map<const FactorMatrix>(&factors[at], n, n).cwiseProduct(weights);
    exponent += normalise_factor(factor);
    if (at > 0 && absorb()) continue;
    close_group();
    group = factor;
  }
  close_group();
  return periodic_schur_eigenvalues(merged, static_cast<int>(n), exponent);
}

}  // namespace

Spectrum product_eigenvalues(std::span<const double> factors, int n) {
  Spectrum values;
  if (n == 2) values = two_state_eigenvalues(factors);
  if (!values.empty()) return values;

  if (std::all_of(factors.begin(), factors.end(), [](double x) { return std::isfinite(x); })) {
    values = many_state_eigenvalues(factors, n);
  }
  // Conjugates have one modulus, so a stable sort keeps them together.
  std::stable_sort(values.begin(), values.end(),
                   [](auto a, auto b) { return std::abs(a) > std::abs(b); });
  values.resize(n, std::numeric_limits<double>::quiet_NaN());
  return values;
}

}  // namespace graze::orbit
