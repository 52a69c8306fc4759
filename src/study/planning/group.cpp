#include "study/planning/group.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/symmetry.hpp"

namespace graze::study {

using continuation::CurveKind;
using continuation::PointKind;

namespace {

bool is_failed_start(const RegisteredCurve& entry) {
  return entry.task.round == 0 && (entry.summary.ended_early || !entry.summary.chatter.empty()) &&
         entry.summary.located.empty() && entry.summary.depth == 0 &&
         entry.summary.stretches.empty() && entry.summary.arcs.empty();
}

}  // namespace

Group::Group(const Study& study, TaskId id, std::vector<Job> seeds)
    : study_(study),
      id_(id),
      layout_(group_layout(study, id.group)),
      seeds_(std::move(seeds)),
      branches_(layout_.slots.size()),
      audits_(layout_.slots.size()),
      paired_(model::has_point_symmetry(*study.model)) {
  id_.round = -1;
  if (!layout_.loci) return;
  std::copy_if(layout_.slots.begin(), layout_.slots.end(), std::back_inserter(crossed_slots_),
               [&](const Slot& slot) {
                 return slot.value >= layout_.loci->low && slot.value <= layout_.loci->high;
               });
  std::sort(crossed_slots_.begin(), crossed_slots_.end(),
            [](const Slot& a, const Slot& b) { return a.value < b.value; });
}

std::vector<Task> Group::next_round() {
  for (std::size_t k = 0; k < round_.size(); ++k) absorb(round_[k], std::move(digests_[k]));
  for (auto& [slot, crossings] : unexplained_) {
    pair_up(crossings, branches_[slot],
            layout_.slots[slot].value / (layout_.loci->high - layout_.loci->low));
  }
  std::erase_if(unexplained_, [](const auto& item) { return item.second.empty(); });

  ++id_.round;
  round_.clear();
  plan();
  digests_.assign(round_.size(), {});
  unfinished_ = static_cast<int>(round_.size());
  return round_;
}

bool Group::finish(int index, Digest digest, Progress& progress) {
  const Task& task = round_.at(index);
  if (task.kind == TaskKind::locus) ++progress.loci_done;
  if (task.kind == TaskKind::sections && task.listed) {
    progress.sections_done += std::count_if(task.jobs.begin(), task.jobs.end(), [](const Job& job) {
      return job.slot.section != kNoSection;
    });
  }
  digests_[index] = std::move(digest);
  return --unfinished_ == 0;
}

void Group::doubt(const std::string& what, const LocatedPoint& located, const Slot& slot) {
  std::string where =
      slot.section == kNoSection ? "a scouting section" : fmt::format("section {}", slot.section);
  if (!located.fingerprint.coordinates.empty()) {
    where += fmt::format(", {} = {:.9g}", study_.model->parameters[study_.vary.parameter].name,
                         located.fingerprint.coordinates[0] * (study_.vary.high - study_.vary.low));
  }
  doubts_.push_back(
      fmt::format("A {} ({}) {}. Try a smaller `step_scale`.", name(located.kind), where, what));
}

void Group::confirm(const Slot& slot, const LocatedPoint& target) {
  bool found = false;
  for_each_located_point(branches_[slot.index], [&](RegisteredCurve& entry, int k) {
    if (target.fingerprint.features.empty() || !entry.summary.located[k].coincides_with(target))
      return;
    found = entry.status[k].on_locus = true;
  });
  if (!found && target.inside && target.is_special()) {
    doubt("lies on a locus, but was not found on a branch", target, slot);
  }
}

void Group::absorb(const Task& task, Digest digest) {
  if (task.kind == TaskKind::verdicts || task.kind == TaskKind::basin_tile ||
      task.kind == TaskKind::basin_map)
    return;
  if (digest.report) {
    digest.summaries.pop_back();
    searched_[task.jobs.at(0).slot.index] = {task.id, static_cast<int>(digest.summaries.size()),
                                             std::move(*digest.report)};
  }
  for (int k = 0; k < std::ssize(digest.summaries); ++k) {
    const Slot& slot = layout_.slots[digest.summaries[k].slot];
    const CurveKind kind = digest.summaries[k].kind;
    std::vector<RegisteredCurve>& entries = kind == CurveKind::branch       ? branches_[slot.index]
                                            : kind == CurveKind::cusp_locus ? cusp_loci_
                                                                            : loci_;
    const auto [kept, disputed] =
        register_curve(entries, {task.id, k, std::move(digest.summaries[k])});
    if (kept && kind == CurveKind::branch) {
      audits_[slot.index].current = false;
      // The section that had no first orbit has one now.
      if (!entries.back().summary.arcs.empty()) std::erase_if(entries, is_failed_start);
    }
    if (disputed)
      doubt("was found on only one of two passes along a curve, and both are listed", *disputed,
            slot);
    // A locus that stays outside the window says nothing of what is inside.
    if (!kept || &entries != &loci_ || !entries.back().summary.has_curves) continue;
    for (Crossing& crossing : crossings_of(entries.back(), crossed_slots_)) {
      unexplained_[crossing.repair.slot.index].push_back(std::move(crossing));
    }
  }
  for (const double place : digest.bounded)
    audits_[task.jobs.at(0).slot.index].bounded.push_back(place);
  for (std::size_t k = 0; k < digest.targets.size(); ++k)
    confirm(task.jobs[k].slot, digest.targets[k]);
  absorb_leads(task, digest.leads);
}

std::vector<Job> Group::seeds_of(const Slot& slot) const {
  std::vector<Job> seeds;
  const RegisteredCurve* last = nullptr;
  for_each_located_point(branches_[slot.index], [&](const RegisteredCurve& entry, int k) {
    const bool found_later = entry.task.round > 0 && entry.summary.depth == 0;
    if (!found_later || !entry.summary.located[k].is_special() || &entry == last) return;
    seeds.push_back(entry.job({0, slot.section, 0}, k));
    last = &entry;
  });
  return seeds;
}

std::vector<double> Group::chatter_in(const Slot& slot) const {
  std::vector<double> values;
  for (const RegisteredCurve& entry : branches_[slot.index])
    values.insert(values.end(), entry.summary.chatter.begin(), entry.summary.chatter.end());
  return values;
}

std::vector<std::string> Group::doubts_of(const Slot& slot) const {
  const Audit& audit = audits_[slot.index];
  const std::string& name = study_.model->parameters[study_.vary.parameter].name;
  const bool ended_early =
      std::ranges::any_of(branches_[slot.index],
                          [](const RegisteredCurve& entry) { return entry.summary.ended_early; });
  std::vector<std::string> doubts;
  // The orbits that are lacking may be ones that chatter. Only time integration finds those.
  const std::vector<double> chatter = chatter_in(slot);
  const auto search = searched_.find(slot.index);
  const bool chatters =
      !chatter.empty() ||
      (search != searched_.end() && std::ranges::count(search->second.report.attractors,
                                                       TracingKey::chatter, &Attractor::key) > 0);
  if (chatters && search == searched_.end()) {
    doubts.push_back(
        fmt::format("In section {}, a branch runs into chatter at {} = {:.9g}, and what lies "
                    "beyond was not searched. `attractors: quick` does that.",
                    slot.section, name, chatter[0]));
  }
  for (const Lack& lack : chatters ? std::vector<Lack>() : audit.lacks) {
    const auto holds = [&](double place) { return lack.holds(place); };
    const bool searched = std::ranges::any_of(audit.searched, holds);
    // A lack that no search was left for is judged by the places that were searched.
    const bool bounded =
        searched ? std::ranges::any_of(audit.bounded, holds) : !audit.bounded.empty();
    // A branch that ends early upsets the sum, and has said so itself.
    if (!lack.empty && (!bounded || ended_early)) continue;
    const char* what =
        !lack.empty ? "the orbits' indices do not add up to 1, so a branch is missing. Give a "
                      "state near it with `start`, or widen the window"
        : bounded && searched
            ? "no orbit of one period was found, though there must be one. Give a state near it "
              "with `start`, or move an end of the window there"
            : "no orbit of one period was found. If motions there are not bounded there may be "
              "none, so narrow the window. Otherwise give a state near one with `start`";
    doubts.push_back(fmt::format("In section {}, from {} = {:.9g} to {:.9g}, {}.", slot.section,
                                 name, lack.low, lack.high, what));
  }
  for (const LocatedPoint& junction : loose_junctions(branches_[slot.index])) {
    doubts.push_back(
        fmt::format("In section {}, a branch ends at {} = {:.9g} in a junction that joins no "
                    "listed point. Try a smaller `step_scale`.",
                    slot.section, name,
                    junction.fingerprint.coordinates.at(0) * (study_.vary.high - study_.vary.low)));
  }
  return doubts;
}

void Group::add_to(Outline& outline, SearchAccount& account) const {
  const auto add = [&](const std::vector<RegisteredCurve>& entries, bool listed) {
    std::vector<std::vector<OrbitIndex>> repeated = repeated_points(entries);
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const RegisteredCurve& entry = entries[k];
      if (listed && entry.summary.has_curves)
        outline.entries.push_back({entry.task, entry.finding, std::move(repeated[k])});
      for (const std::string& message : entry.summary.doubts)
        outline.doubts.push_back({id_.study, message});
    }
  };
  std::optional<std::string> thick;  // Said once for the group.
  for (const Slot& slot : layout_.slots) {
    add(branches_[slot.index], is_listed(slot));
    if (!is_listed(slot)) continue;
    add_attractors(slot, outline, account);
    for (std::string& message : doubts_of(slot))
      outline.doubts.push_back({id_.study, std::move(message)});
    if (!thick)
      thick =
          thick_smoothing(branches_[slot.index], study_, study_.section_parameters(slot.section));
  }
  if (thick) outline.doubts.push_back({id_.study, *thick});
  add(loci_, true);
  if (verdicts_) outline.entries.push_back({*verdicts_, 0});
  for (const TaskId& map : basins_) outline.entries.push_back({map, 0});
  for (const std::string& message : doubts_) outline.doubts.push_back({id_.study, message});
  std::set<std::string> said;
  std::erase_if(outline.doubts,
                [&](const Doubt& doubt) { return !said.insert(doubt.message).second; });
}

}  // namespace graze::study
