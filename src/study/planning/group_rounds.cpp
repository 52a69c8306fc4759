// What a group does next.
#include <algorithm>
#include <utility>

#include "study/controls.hpp"
#include "study/planning/group.hpp"

namespace graze::study {

using continuation::CurveKind;
using continuation::PointKind;

void Group::add_tasks(TaskKind kind, const std::vector<Job>& jobs, int per_task) {
  for (auto first = jobs.begin(); first != jobs.end();) {
    const auto last = first + std::min<std::ptrdiff_t>(per_task, jobs.end() - first);
    id_.index = static_cast<int>(round_.size());
    round_.push_back({id_,
                      kind,
                      layout_.parameters,
                      layout_.loci.value_or(Window{}),
                      layout_.loci.has_value(),
                      layout_.listed,
                      {first, last},
                      {}});
    first = last;
    // A verdict is given for the fold on a section, so the locus needs its point there.
    constexpr std::size_t kMostMarks = 64;
    if (!layout_.judged || (kind != TaskKind::locus && kind != TaskKind::verdicts)) continue;
    for (const Slot& slot : crossed_slots_) {
      if (slot.section != kNoSection && round_.back().marks.size() < kMostMarks)
        round_.back().marks.push_back(slot);
    }
  }
}

void Group::plan() {
  if (id_.round == 0) {
    return plan_sections();
  }
  for (const auto stage :
       {&Group::plan_switches, &Group::plan_repairs, &Group::plan_searches, &Group::plan_loci,
        &Group::plan_resonances, &Group::plan_cusp_loci, &Group::plan_attractors,
        &Group::plan_carries, &Group::plan_verdicts, &Group::plan_basins}) {
    if (round_.empty()) (this->*stage)();
  }
}

void Group::plan_sections() {
  std::vector<Job> jobs;
  for (const Slot& slot : layout_.slots) jobs.push_back({slot});
  add_tasks(TaskKind::sections, jobs, slice_size(study_));
  add_tasks(TaskKind::branch, seeds_, 1);
  if (has_own_loci())
    add_tasks(TaskKind::outer_seeds, {{crossed_slots_.front()}, {crossed_slots_.back()}}, 1);
}

void Group::plan_switches() {
  std::vector<Job> sides;
  std::vector<Job> parents;
  for (const Slot& slot : layout_.slots) {
    std::vector<RegisteredCurve>& entries = branches_[slot.index];
    for_each_located_point(entries, [&](RegisteredCurve& entry, int k) {
      const LocatedPoint& located = entry.summary.located[k];
      const bool junction = located.role == LocatedPoint::Role::junction;
      const bool fork =
          located.is_special() && entry.summary.depth < study_.switch_depth &&
          (located.kind == PointKind::branch_point || located.kind == PointKind::period_doubling);
      if ((!junction && !fork) || !located.inside || std::exchange(entry.status[k].switched, true))
        return;
      if (junction ? joins_a_listed_point(entries, located, continuation::kIdentity.same_point)
                   : has_located_point(entries, LocatedPoint::Role::junction, located))
        return;
      Job job = entry.job(slot, k);
      job.depth = junction ? std::max(job.depth - 1, 0) : job.depth + 1;
      (junction ? parents : sides).push_back(job);
    });
  }
  add_tasks(TaskKind::side_branches, sides, slice_size(study_));
  add_tasks(TaskKind::parent, parents, slice_size(study_));
}

// One crossing of each slot at a time, since the branch through it may well explain the others.
void Group::plan_repairs() {
  std::vector<Job> jobs;
  for (auto& [slot, crossings] : unexplained_) {
    jobs.push_back(crossings.back().repair);
    crossings.pop_back();
  }
  add_tasks(TaskKind::repair, jobs,
            std::clamp(static_cast<int>(jobs.size()) / 16, 1, slice_size(study_)));
}

void Group::plan_searches() {
  // On a cylinder the indices sum to 0, and there need be no orbit of one period at all.
  if (!study_.model->angles.empty()) return;
  for (const Slot& slot : layout_.slots) {
    Audit& audit = audits_[slot.index];
    if (!is_listed(slot) || std::exchange(audit.current, true)) continue;
    audit.lacks = lacks_of(branches_[slot.index], study_.vary, paired_);
    std::vector<double> places;
    for (const Lack& lack : audit.lacks) {
      const bool tried =
          std::ranges::any_of(audit.searched, [&](double place) { return lack.holds(place); });
      if (!tried && places.size() < kAudit.places) places.push_back(lack.middle());
    }
    if (places.empty() || audit.searches++ >= kAudit.searches) continue;
    audit.current = false;  // There may be more lacks than one search takes.
    audit.searched.insert(audit.searched.end(), places.begin(), places.end());
    add_tasks(TaskKind::search, {{slot}}, 1);
    round_.back().places = std::move(places);
    round_.back().leads = audit.leads;
  }
}

// A fold outside the window may lead into it, but only the first ones at the ends of the range are
// tried: there may be no end of them.
bool Group::wants_locus(const RegisteredCurve& entry, int located) const {
  const LocatedPoint& point = entry.summary.located[located];
  if (!point.is_special() || entry.status[located].on_locus || entry.status[located].tried)
    return false;
  // Loci that serve the verdicts alone are those of folds.
  if (!has_own_loci() && point.kind != PointKind::fold) return false;
  const double value = layout_.slots[entry.summary.slot].value;
  return point.inside ||
         (entry.task.round == 0 && (value == layout_.loci->low || value == layout_.loci->high));
}

// From the slot with the most points to follow. Neighbours on a branch often share a locus, so
// every other one waits for the next round.
void Group::plan_loci() {
  const Slot* richest = nullptr;
  int most = 0;
  for (const Slot& slot : crossed_slots_) {
    int count = 0;
    for_each_located_point(branches_[slot.index], [&](const RegisteredCurve& entry, int k) {
      count += wants_locus(entry, k) ? 1 : 0;
    });
    if (count > most) richest = &slot;
    most = std::max(most, count);
  }
  if (richest == nullptr) return;

  std::vector<Job> jobs;
  int seen = 0;
  for_each_located_point(branches_[richest->index], [&](RegisteredCurve& entry, int k) {
    if (!wants_locus(entry, k) || seen++ % 2 == 1) return;
    jobs.push_back(entry.job(*richest, k));
    entry.status[k].tried = true;
  });
  add_tasks(TaskKind::locus, jobs, 1);
}

// The locus on which a torus locus ends, such as the edge of an Arnold tongue, may cross no slot.
// One at a time, since it may pass other ends too.
void Group::plan_resonances() {
  for_each_located_point(loci_, [&](RegisteredCurve& entry, int k) {
    const LocatedPoint& end = entry.summary.located[k];
    if (!round_.empty() || end.role != LocatedPoint::Role::junction || !end.inside ||
        std::exchange(entry.status[k].tried, true))
      return;
    if (std::ranges::none_of(loci_,
                             [&](const RegisteredCurve& locus) { return passes(locus, end); }))
      add_tasks(TaskKind::locus, {entry.job(layout_.slots[entry.summary.slot], k)}, 1);
  });
}

void Group::plan_cusp_loci() {
  if (!study_.cusp_loci || !has_own_loci()) return;
  std::vector<Job> jobs;
  for_each_located_point(loci_, [&](RegisteredCurve& entry, int k) {
    const LocatedPoint& point = entry.summary.located[k];
    if (point.is_special() && point.kind == PointKind::cusp && point.inside &&
        !std::exchange(entry.status[k].tried, true)) {
      jobs.push_back(entry.job(layout_.slots[entry.summary.slot], k));
    }
  });
  add_tasks(TaskKind::locus, jobs, 1);
}

void Group::plan_verdicts() {
  if (!layout_.judged || verdicts_) return;
  std::vector<Job> jobs;
  for (const RegisteredCurve& entry : loci_) {
    if (entry.summary.kind != CurveKind::fold_locus || !entry.summary.has_curves) continue;
    jobs.push_back({layout_.slots[entry.summary.slot], entry.task, entry.finding});
  }
  add_tasks(TaskKind::verdicts, jobs, static_cast<int>(jobs.size()));
  if (!jobs.empty()) verdicts_ = round_.back().id;
}

}  // namespace graze::study
