// How a study's sections fall into groups. Those of a group differ only in the loci's parameter,
// so the same loci cross them all.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "study/task.hpp"

namespace graze::study {

struct GroupLayout {
  std::vector<double> parameters;
  std::optional<Window> loci;
  std::vector<Slot> slots;  ///< The sections in their order, then the scouts.
  bool listed = true;       ///< False where the sections are traced again for the verdicts alone.
  bool judged = false;      ///< Whether its folds get verdicts.
};

/// The groups that list the sections. Without loci they are simply runs of a convenient size.
/// Verdicts need loci in log10_p, so these are added to a study that has none.
std::int64_t listed_groups(const Study& study);
/// Whether the study wants verdicts, and has loci in another parameter. Then each section gets a
/// further group, numbered listed_groups + section, once its own group is complete.
bool judges_separately(const Study& study);
GroupLayout group_layout(const Study& study, std::int64_t group);
/// A listed group, and those further groups of its sections.
std::vector<int> groups_opened_with(const Study& study, int group);

/// The sections in one task. It depends on the study alone, not on the number of ranks.
int slice_size(const Study& study);

}  // namespace graze::study
