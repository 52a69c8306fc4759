// The two decompositions that the judge needs. They are slow to compile, so they stand apart.
#pragma once

#include <complex>
#include <vector>

#include "flow.hpp"

namespace judge {

using Multipliers = std::vector<std::complex<double>>;

// Largest first; empty if the QR iteration fails.
Multipliers eigenvalues(const Matrix& matrix);

struct Solution {
  Matrix columns;
  int determinant_sign;
};

Solution solve(const Matrix& matrix, const Matrix& right_sides);

}  // namespace judge
