#pragma once

#include <vector>

#include "study/finding.hpp"
#include "study/study.hpp"

namespace graze::study {

struct Findings {
  std::vector<Finding> findings;  ///< In the order of a result.
  std::vector<Doubt> doubts;
};

/// A whole study in this process and in memory. It needs a live continuation::PetscSession.
Findings run_serially(const Study& study);

}  // namespace graze::study
