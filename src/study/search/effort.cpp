#include "study/search/effort.hpp"

#include <algorithm>

#include "study/controls.hpp"

namespace graze::study {

SearchEffort search_effort(const Study& study) {
  if (study.attractors == SearchLevel::none) return {};
  const std::int64_t count = study.section_count();
  const double level = study.attractors == SearchLevel::thorough ? kAttractors.thorough : 1;
  if (study.all_periods) return {count, level * kAttractors.for_all_periods};

  const auto all = static_cast<double>(count);
  const double total =
      level * std::min(all, kAttractors.least_efforts + all / kAttractors.sections_per_effort);
  const std::int64_t sections =
      std::min(count, static_cast<std::int64_t>(level) *
                          (kAttractors.least_sections + count / kAttractors.sections_per_search));
  return {sections, total / static_cast<double>(sections)};
}

}  // namespace graze::study
