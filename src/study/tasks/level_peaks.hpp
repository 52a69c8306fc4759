// Where an output is level along a branch, the sign of its slope is that of its errors, and any
// change of that sign is located as a peak. The values further off tell those from true ones.
#pragma once

#include "continuation/events/path.hpp"

namespace graze::study {

/// Unlists the peaks of a branch that lie on a level stretch.
void drop_level_peaks(continuation::Engine& engine, continuation::Path& branch);

}  // namespace graze::study
