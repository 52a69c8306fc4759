// Why a stable orbit of one period may be left untraced.
#pragma once

#include <vector>

#include "continuation/events/path.hpp"
#include "simulation/motions/motion.hpp"
#include "study/curve_summary.hpp"
#include "study/study.hpp"

namespace graze::study {

/// Whether a greater `switch_depth` would lead to the branch from one of the listed ones.
bool is_left_to_follow(continuation::Engine& engine, const Study& study,
                       const continuation::Path& branch,
                       const std::vector<const CurveSummary*>& listed);

/// Whether it turns in a state that is not among the model's `angles`, and so is not bounded.
bool turns_undeclared(const model::Model& model, const simulation::Motion& motion);

}  // namespace graze::study
