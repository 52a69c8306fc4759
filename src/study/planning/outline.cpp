#include "study/planning/outline.hpp"

#include <algorithm>

namespace graze::study {

std::vector<std::vector<std::int64_t>> Outline::curve_rows(
    const std::function<std::int64_t(const Entry&)>& count) const {
  std::vector<std::vector<std::int64_t>> rows(entries.size());
  std::map<std::pair<TaskId, int>, std::int64_t> first_rows;
  std::int64_t next = 0;
  // A section's attractors come after its curves.
  for (std::size_t k = 0; k < entries.size(); ++k) {
    first_rows[{entries[k].task, entries[k].finding}] = next;
    next += count(entries[k]);
    for (const std::optional<CurveIndex>& index : entries[k].curves)
      rows[k].push_back(index ? first_rows.at({index->task, index->finding}) + index->curve : -1);
  }
  return rows;
}

std::vector<int> GroupJoiner::add(const CompleteGroup& group) {
  const int study = group.id.first;
  accounts_[study].add(group.account);
  doubts_.insert(doubts_.end(), group.outline.doubts.begin(), group.outline.doubts.end());
  std::vector<int> added;
  for (int k = 0; k < std::ssize(group.cusp_loci); ++k) {
    const CurveSummary& locus = group.cusp_loci[k].summary;
    std::vector<const CurveSummary*>& known = cusp_loci_[{study, group.fixed}];
    const auto is_same = [&](const CurveSummary* other) { return share_a_point(*other, locus); };
    if (!locus.has_curves || std::ranges::any_of(known, is_same)) continue;
    known.push_back(&locus);
    added.push_back(k);
    for (const std::string& message : locus.doubts) doubts_.push_back({study, message});
  }
  return added;
}

std::vector<Note> GroupJoiner::notes() const {
  std::vector<Note> all;
  for (int k = 0; k < std::ssize(accounts_); ++k)
    std::ranges::move(accounts_[k].notes(studies_[k], k), std::back_inserter(all));
  return all;
}

}  // namespace graze::study
