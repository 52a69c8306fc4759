// Floquet multipliers from the transition matrices of the mesh intervals. Multiplying these out
// would lose every eigenvalue below 1e-16 of the largest, so the product is kept in factors.
#pragma once

#include <complex>
#include <span>
#include <vector>

namespace graze::orbit {

/// The eigenvalues of A_{k-1} ... A_0, where `factors` holds k >= 1 row-major n-by-n matrices, A_0
/// first. Each is as accurate, relative to its own size, as the factors' rounding errors allow.
///
/// The largest modulus comes first. Conjugate pairs are exact and adjacent, with the positive
/// imaginary part first, and real eigenvalues have the imaginary part 0. All are NaN if a factor is
/// not finite or the iteration fails.
std::vector<std::complex<double>> product_eigenvalues(std::span<const double> factors, int n);

/// The same at much less cost, where errors need be small only beside 1.
std::vector<std::complex<double>> leading_eigenvalues(std::span<const double> factors, int n);

}  // namespace graze::orbit
