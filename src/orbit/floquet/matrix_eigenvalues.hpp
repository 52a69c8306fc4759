#pragma once

#include <complex>
#include <span>
#include <vector>

namespace graze::orbit {

/// Those of one n-by-n matrix, by the QR algorithm after balancing, in no order but with exact
/// conjugates adjacent and the positive imaginary part first. Empty if it is not finite.
std::vector<std::complex<double>> matrix_eigenvalues(std::span<const double> matrix, int n);

}  // namespace graze::orbit
