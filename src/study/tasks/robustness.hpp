// Says which folds belong to the unsmoothed system, and which to the smoothing.
//
// A fold locus in log10_p falls at its turns into arcs, and each arc is one fold. If the arc's
// sharp end is a turn, the fold vanishes there and is induced. If it is the end of the range, the
// fold is compared with the folds and grazing points of the unsmoothed section.
#pragma once

#include <vector>

#include "continuation/newton/engine.hpp"
#include "study/task.hpp"

namespace graze::study {

struct FoldLocus {
  const CurveSummary* summary = nullptr;
  const std::vector<orbit::Orbit>* seeds = nullptr;  ///< Which its points refer to.
};

/// A verdict for each fold within the window, in the order of the loci.
std::vector<Verdict> judge_folds(continuation::Engine& engine, const Study& study, const Task& task,
                                 const std::vector<FoldLocus>& loci);

}  // namespace graze::study
