#pragma once

#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {

/// Raises each interval's entry of `defects` to `weight` times one state's larger defect
/// |p' - h F| at its two ends. `rate` holds F at all the starts, and then at all the ends.
template <model::VectorPath>
void raise_to_end_defects(const Collocation& problem, const double* field, model::Column rate,
                          double weight, double* defects);

inline constexpr int kPowerIterations = 8;

/// (h rho)^kPowerIterations for each interval, where rho is the spectral radius of |F_x| at its
/// middle: the size of that power of the matrix, applied to the scales (the power method). `work`
/// is a Buffer's, with room for n (n + 2) packs.
template <model::VectorPath>
void stiffness_powers(const Collocation& problem, const double* scales, double* work,
                      double* powers);

}  // namespace graze::orbit
