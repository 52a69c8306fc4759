#pragma once

#include "expression/expression.hpp"

namespace graze::model {

/// out[i] = op(in[i]) for a function of one operand and a multiple of eight values. `out` may be
/// `in`. The common functions come from SLEEF, in the widest form that the processor has.
void apply_function(Op op, const double* in, double* out, int count);

}  // namespace graze::model
