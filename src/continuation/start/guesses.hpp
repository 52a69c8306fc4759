// From rough motions to guesses that have the right segments. All have their hidden parameters.
#pragma once

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

/// A sampled motion on a mesh whose segments start at its switches, so that Newton's method sees
/// them.
orbit::Orbit on_fitting_mesh(Engine& engine, const Range& vary, orbit::Orbit sampled);

/// The motion from the state that a guess has at the phase 0, with the events that it really meets.
std::optional<orbit::Orbit> flown(Engine& engine, const Range& vary, const orbit::Orbit& guess,
                                  int periods);

/// A joint that is settling into its free offset slips ever less, and only one way. This is the
/// guess without such slips, if it has any.
std::optional<orbit::Orbit> without_one_way_slips(Engine& engine, const Range& vary,
                                                  const orbit::Orbit& guess);

/// Whether a sampled motion has a free offset, but for such slips. This one is plain.
bool may_leave_an_offset_free(Engine& engine, const Range& vary, const orbit::Orbit& sampled);

}  // namespace graze::continuation
