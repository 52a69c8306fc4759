// Functions of many values at once. Each count is a multiple of kLanes, and an output may be the
// input.
#pragma once

#include "expression/expression.hpp"
#include "expression/vector_path.hpp"

namespace graze::model {

/// out[i] = op(in[i]), for a function of one operand.
void apply_function(Op op, const double* in, double* out, int count);
void raise_to_power(const double* bases, double exponent, double* out, int count);
void sines_and_cosines(const double* angles, double* sines, double* cosines, int count);
double dot(const double* a, const double* b, int count);

// Their kernels.

template <VectorPath>
void map_function(Op op, const double* in, double* out, int count);
template <VectorPath>
void map_power(const double* bases, double exponent, double* out, int count);
template <VectorPath>
void map_sine_and_cosine(const double* angles, double* sines, double* cosines, int count);
template <VectorPath>
double sum_products(const double* a, const double* b, int count);

}  // namespace graze::model
