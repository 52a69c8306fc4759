#pragma once

#include <vector>

#include "continuation/newton/engine.hpp"
#include "study/study.hpp"

namespace graze::study {

/// An isola may exist at an end of the loci's range and join the main branch only beyond it. So a
/// section further out is traced too, and its folds are followed back. These are the folds at which
/// they arrive. `parameters` are those of the section at that end of `loci`.
std::vector<orbit::Orbit> seeds_from_beyond(continuation::Engine& engine, const Study& study,
                                            const Window& loci, std::vector<double> parameters);

}  // namespace graze::study
