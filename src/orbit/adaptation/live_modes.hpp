// Which of the linearised equations' modes a damped mesh must resolve.
//
// The Jacobian's eigenvalues are ranked by their real parts at each phase. The integral of one
// rank's over the span estimates the logarithm of a multiplier. Where that is tiny the mode is
// dead: the damped nodes give it a tiny multiplier too, however long the intervals are.
#pragma once

#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {

/// For each interval, its length times the size of the greatest eigenvalue that is not dead, or
/// that grows there. One that decays counts for less. `stiffness` is the same for all eigenvalues,
/// and may be too large. `problem` must have been differentiated.
model::Buffer live_stiffness(const Collocation& problem, const model::Buffer& stiffness);

}  // namespace graze::orbit
