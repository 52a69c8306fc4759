#pragma once

#include <functional>
#include <vector>

#include "study/task.hpp"

namespace graze::study {

struct Findings {
  std::vector<Finding> findings;  ///< In the order of a result.
  std::vector<Doubt> doubts;
};

/// A whole study in this process and in memory. It needs a live continuation::PetscSession.
/// `seen` is shown each task's outcome.
Findings run_serially(const Study& study, const std::function<void(const Outcome&)>& seen = {});

}  // namespace graze::study
