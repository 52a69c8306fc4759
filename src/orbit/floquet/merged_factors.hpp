// The periodic QR algorithm costs as much for each factor as the plain one for a whole matrix, so
// factors are first multiplied together wherever that loses nothing.
#pragma once

#include <span>

#include "expression/buffer.hpp"

namespace graze::orbit {

/// How far multiplying factors together may magnify their rounding errors.
inline constexpr double kHarmlessLoss = 1e4;

struct MergedFactors {
  model::Buffer entries;  ///< Each factor has entries of at most about 1.
  int exponent = 0;       ///< Of the power of two that was taken out of their product.
};

/// Powers of two that multiply the factors' entries as a change of the states' units does, chosen
/// so that each state's row and column are of like size.
model::Buffer balancing_weights(std::span<const double> factors, int n);

/// The product of them all, or nothing if its rounding errors could show in eigenvalues of size 1.
model::Buffer plain_product(std::span<const double> factors, int n);

/// Fewer factors whose product is similar to that of the given finite n-by-n ones, which are stored
/// by rows, with the first on the right.
MergedFactors merge_factors(std::span<const double> factors, int n);

}  // namespace graze::orbit
