// Finds where the model would have made a jump that was measured.
#pragma once

#include "experiment/matching/section.hpp"

namespace graze::experiment {

/// Of the stable arcs that end in the sweep's direction, the end of the one nearest to the row
/// before the jump. The settings are midway between those of the jump's rows.
Ending find_ending(const SectionTracer& tracer, const Observations& observed, const Query& query,
                   const Jump& jump);

}  // namespace graze::experiment
