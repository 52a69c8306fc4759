#pragma once

#include <complex>
#include <vector>

#include "orbit/collocation/collocation.hpp"
#include "orbit/collocation/linear_solver.hpp"

namespace graze::orbit {

using Multipliers = std::vector<std::complex<double>>;

/// The eigenvalues, largest first, of the map that carries a small disturbance over the orbit's
/// span and, on half a period, mirrors it. It is the product of the intervals' transition matrices
/// and of the saltation matrices. `linear` must have been factored at `orbit`.
///
/// The small ones of a stiff orbit, or of many states, are accurate only beside 1.
///
/// Those of free offsets are left out: they are always on the unit circle, and decide nothing.
Multipliers span_multipliers(Equations& equations, const Orbit& orbit, const LinearSolver& linear);

/// The Floquet multipliers, which are for the whole period. There is one for each of the model's
/// `states`.
Multipliers floquet_multipliers(Multipliers of_span, const Span& span, int states);

}  // namespace graze::orbit
