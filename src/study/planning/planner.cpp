#include "study/planning/planner.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "study/planning/group.hpp"

namespace graze::study {

struct Planner::State {
  std::span<const Study> studies;
  GroupId unopened{0, 0};
  GroupId end{0, 0};  // The first that is not this planner's to open.
  std::map<GroupId, Group> open;
  std::map<GroupId, CompleteGroup> closed;
  std::deque<Task> ready;
  Progress progress;

  void advance(const GroupId& key) {
    Group& group = open.at(key);
    std::vector<Task> tasks = group.next_round();
    if (!tasks.empty()) {
      // Ahead of the sections of later groups, so that few groups are open and none finishes late.
      const auto place = tasks[0].id.round == 0 ? ready.end() : ready.begin();
      ready.insert(place, std::make_move_iterator(tasks.begin()),
                   std::make_move_iterator(tasks.end()));
      return;
    }
    CompleteGroup& rest = closed[key];
    rest.id = key;
    group.add_to(rest.outline, rest.account);
    rest.cusp_loci = group.cusp_loci();
    if (const Study& study = studies[key.first]; !rest.cusp_loci.empty()) {
      rest.fixed = group.layout().parameters;
      rest.fixed[study.loci->parameter] = rest.fixed[study.cusp_loci->parameter] = 0;
    }
    for (const Slot& slot : group.layout().slots) {
      const Study& study = studies[key.first];
      if (!judges_separately(study) || !group.layout().listed || slot.section == kNoSection)
        continue;
      open_group({key.first, listed_groups(study) + slot.section}, group.seeds_of(slot));
    }
    open.erase(key);
  }

  void open_group(const GroupId& key, const std::vector<Job>& seeds) {
    open.try_emplace(key, studies[key.first], TaskId{key.first, key.second, 0, 0}, seeds);
    advance(key);
  }

  [[nodiscard]] GroupId after(const GroupId& key) const {
    return key.second + 1 < listed_groups(studies[key.first]) ? GroupId{key.first, key.second + 1}
                                                              : GroupId{key.first + 1, 0};
  }
};

Planner::Planner(std::span<const Study> studies) : state_(std::make_unique<State>()) {
  state_->studies = studies;
  state_->end = {static_cast<int>(studies.size()), 0};
  for (const Study& study : studies) state_->progress.sections += study.section_count();
}

Planner::Planner(std::span<const Study> studies, GroupId group)
    : state_(std::make_unique<State>()) {
  state_->studies = studies;
  state_->unopened = group;
  state_->end = state_->after(group);
}

Planner::~Planner() = default;

std::optional<Task> Planner::next() {
  while (next_to_open()) state_->open_group(give_away(), {});
  if (state_->ready.empty()) return std::nullopt;
  Task task = std::move(state_->ready.front());
  state_->ready.pop_front();
  return task;
}

void Planner::finish(const TaskId& id, Digest digest) {
  const GroupId key{id.study, id.group};
  if (state_->open.at(key).finish(id.index, std::move(digest), state_->progress))
    state_->advance(key);
}

std::optional<GroupId> Planner::next_to_open() const {
  if (!state_->ready.empty() || state_->unopened == state_->end) return std::nullopt;
  return state_->unopened;
}

GroupId Planner::give_away() {
  return std::exchange(state_->unopened, state_->after(state_->unopened));
}

bool Planner::done() const { return state_->open.empty() && state_->unopened == state_->end; }

Progress Planner::progress() const { return state_->progress; }

std::vector<CompleteGroup> Planner::take_complete() {
  std::vector<CompleteGroup> groups;
  for (auto& [key, group] : std::exchange(state_->closed, {})) groups.push_back(std::move(group));
  return groups;
}

Outline Planner::outline() const {
  GroupJoiner joiner(state_->studies);
  std::vector<Outline::Entry> entries;
  for (const auto& [key, group] : state_->closed) {
    entries.insert(entries.end(), group.outline.entries.begin(), group.outline.entries.end());
    for (const int k : joiner.add(group))
      entries.push_back({group.cusp_loci[k].task, group.cusp_loci[k].finding});
  }
  return {std::move(entries), joiner.doubts(), joiner.notes()};
}

}  // namespace graze::study
