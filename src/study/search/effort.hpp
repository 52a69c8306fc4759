// How the search for attractors is spread over a study's sections.
#pragma once

#include <cstdint>

#include "study/study.hpp"

namespace graze::study {

struct SearchEffort {
  std::int64_t sections = 0;  ///< That are searched.
  double each = 0;            ///< 1 is that of `quick` in a single section.
};

SearchEffort search_effort(const Study& study);

}  // namespace graze::study
