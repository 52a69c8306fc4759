// Functions along the beam that are a Legendre series on each of its stretches.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace graze::beam {

/// The Legendre coefficients of a polynomial on one stretch of the beam.
using Series = Eigen::VectorXd;
/// A function's series on each stretch, from the clamp on. All are of one size.
using Piecewise = std::vector<Series>;
using Lengths = std::vector<double>;

/// The deflection of a cantilever with this curvature, whose last two coefficients must be zero.
Piecewise deflection_of(const Piecewise& curvature, const Lengths& lengths);

double integral_of(const Piecewise& f, const Lengths& lengths);
double inner_product(const Piecewise& f, const Piecewise& g, const Lengths& lengths);

/// No stretch may be empty.
double value_at(const Piecewise& f, const Lengths& lengths, double z);

}  // namespace graze::beam
