// A group's part in the search for attractors, and in their basins.
#include <fmt/format.h>

#include <utility>

#include "formats/wording.hpp"
#include "study/planning/group.hpp"
#include "study/search/basins.hpp"

namespace graze::study {

void Group::add_listed_jobs(const Slot& slot, std::vector<Job>& jobs) const {
  // A slot without any still needs a job, and always has some finding.
  for (const RegisteredCurve& entry : branches_[slot.index]) {
    if (entry.summary.has_curves || &entry == &branches_[slot.index].front())
      jobs.push_back({slot, entry.task, entry.finding});
  }
}

void Group::plan_attractors() {
  if (std::exchange(has_searched_, true)) return;
  std::vector<Slot> slots = searched_slots(study_, id_.group, layout_);
  // Nothing else tells what lies beyond chatter.
  for (const Slot& slot : layout_.slots) {
    if (study_.attractors != SearchLevel::none && is_listed(slot) && !chatter_in(slot).empty() &&
        std::ranges::count(slots, slot.index, &Slot::index) == 0)
      slots.push_back(slot);
  }
  for (const Slot& slot : slots) {
    std::vector<Job> jobs;
    add_listed_jobs(slot, jobs);
    add_tasks(TaskKind::attractors, jobs, static_cast<int>(jobs.size()));
  }
}

void Group::plan_carries() {
  for (Carrier::Run& run : carrier_.next_runs()) {
    std::vector<Job> jobs;
    for (const Slot& slot : run.slots) add_listed_jobs(slot, jobs);
    add_tasks(TaskKind::carry, jobs, static_cast<int>(jobs.size()));
    if (!jobs.empty()) round_.back().leads = std::move(run.leads);
  }
}

void Group::absorb_leads(const Task& task, const std::vector<Lead>& leads) {
  std::map<int, std::vector<Lead>> by_slot;
  for (const Lead& lead : leads) by_slot[lead.slot].push_back(lead);
  for (const auto& [slot, own] : by_slot) {
    audits_[slot].leads.insert(audits_[slot].leads.end(), own.begin(), own.end());
    audits_[slot].searched.clear();
    if (std::ranges::count(branches_[slot], task.id, &RegisteredCurve::task) > 0)
      carrier_.add(task, slot, own);
  }
}

void Group::plan_basins() {
  for (const std::vector<Job>& tiles : std::exchange(tiles_, {})) {
    add_tasks(TaskKind::basin_map, tiles, static_cast<int>(tiles.size()));
    basins_.push_back(round_.back().id);
  }
  if (!study_.basins || std::exchange(has_tiles_, true)) return;
  for (const Slot& slot : layout_.slots) {
    for (const double value : is_listed(slot) ? study_.at : std::vector<double>()) {
      std::vector<Job>& tiles = tiles_.emplace_back();
      for (int tile = 0; tile < tile_count(*study_.basins); ++tile) {
        add_tasks(TaskKind::basin_tile, {{slot, {}, tile}}, 1);
        round_.back().places = {value};
        tiles.push_back({slot, round_.back().id});
      }
    }
  }
}

void Group::add_attractors(const Slot& slot, Outline& outline, SearchAccount& account) const {
  const std::vector<RegisteredCurve>& branches = branches_[slot.index];
  std::vector<StableArc> arcs;
  for (const RegisteredCurve& entry : branches)
    arcs.insert(arcs.end(), entry.summary.arcs.begin(), entry.summary.arcs.end());
  const std::vector<Gap> gaps = gaps_between(std::move(arcs), study_.vary);
  const auto searched = searched_.find(slot.index);
  if (searched == searched_.end()) return account.add_unsearched(gaps);

  const auto& [task, finding, report] = searched->second;
  Outline::Entry& entry = outline.entries.emplace_back(Outline::Entry{task, finding});
  std::vector<bool> on_curve;
  std::set<int> doubted;  // Their periods.
  for (const Attractor& row : report.attractors) {
    const double value = row.parameters[study_.vary.parameter];
    std::optional<Outline::CurveIndex>& index = entry.curves.emplace_back();
    for (auto branch = branches.begin(); row.witness && !index && branch != branches.end();
         ++branch) {
      if (const auto curve = curve_with(*row.witness, value, branch->summary, study_.vary))
        index = {branch->task, branch->finding, *curve};
    }
    on_curve.push_back(index.has_value());
    if (index || !row.promised || !doubted.insert(row.periods).second) continue;
    outline.doubts.push_back(
        {id_.study,
         fmt::format("In section {}, time integration finds a stable orbit of {} and amplitude "
                     "{:.6g} at {} = {:.9g}, but no branch could be traced through it. Try a "
                     "smaller `step_scale`, or a finite log10_p if it is exact.",
                     slot.section, formats::counted(row.periods, "period"),
                     row.outputs[orbit::kAmplitude],
                     study_.model->parameters[study_.vary.parameter].name, value)});
  }
  account.add_searched(study_, slot.section, report, on_curve, gaps);
}

}  // namespace graze::study
