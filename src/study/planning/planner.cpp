#include "study/planning/planner.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "study/planning/group.hpp"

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

struct Planner::State {
  using Key = std::pair<int, int>;  // The study and the group.

  // What is left of a complete group.
  struct Closed {
    Outline outline;
    SearchAccount account;
    std::vector<RegisteredCurve> cusp_loci;
    std::vector<double> fixed;  // The parameters that are not free along those.
  };

  std::span<const Study> studies;
  Key unopened{0, 0};
  std::map<Key, Group> open;
  std::map<Key, Closed> closed;
  std::deque<Task> ready;
  Progress progress;

  void advance(const Key& key) {
    Group& group = open.at(key);
    std::vector<Task> tasks = group.next_round();
    if (!tasks.empty()) {
      // Ahead of the sections of later groups, so that few groups are open and none finishes late.
      const auto place = tasks[0].id.round == 0 ? ready.end() : ready.begin();
      ready.insert(place, std::make_move_iterator(tasks.begin()),
                   std::make_move_iterator(tasks.end()));
      return;
    }
    Closed& rest = closed[key];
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
    ++progress.groups_done;
  }

  void open_group(const Key& key, const std::vector<Job>& seeds) {
    open.try_emplace(key, studies[key.first], TaskId{key.first, key.second, 0, 0}, seeds);
    advance(key);
  }

  void open_next_group() {
    const Key key = unopened;
    const Study& study = studies[key.first];
    unopened = key.second + 1 < listed_groups(study) ? Key{key.first, key.second + 1}
                                                     : Key{key.first + 1, 0};
    open_group(key, {});
  }
};

Planner::Planner(std::span<const Study> studies) : state_(std::make_unique<State>()) {
  state_->studies = studies;
  for (const Study& study : studies) {
    state_->progress.sections += study.section_count();
    state_->progress.groups +=
        listed_groups(study) + (judges_separately(study) ? study.section_count() : 0);
  }
}

Planner::~Planner() = default;

std::optional<Task> Planner::next() {
  while (state_->ready.empty() && state_->unopened.first < std::ssize(state_->studies)) {
    state_->open_next_group();
  }
  if (state_->ready.empty()) return std::nullopt;
  Task task = std::move(state_->ready.front());
  state_->ready.pop_front();
  return task;
}

void Planner::finish(const TaskId& id, Digest digest) {
  const State::Key key{id.study, id.group};
  if (state_->open.at(key).finish(id.index, std::move(digest), state_->progress))
    state_->advance(key);
}

bool Planner::done() const { return state_->progress.groups_done == state_->progress.groups; }

Progress Planner::progress() const { return state_->progress; }

Outline Planner::outline() const {
  Outline whole;
  // Groups that differ only in the third parameter find the same cusp loci.
  std::map<std::pair<int, std::vector<double>>, std::vector<const CurveSummary*>> cusp_loci;
  std::vector<SearchAccount> accounts(state_->studies.size());
  for (const auto& [key, group] : state_->closed) {
    accounts[key.first].add(group.account);
    const Outline& part = group.outline;
    whole.entries.insert(whole.entries.end(), part.entries.begin(), part.entries.end());
    whole.doubts.insert(whole.doubts.end(), part.doubts.begin(), part.doubts.end());
    for (const RegisteredCurve& entry : group.cusp_loci) {
      std::vector<const CurveSummary*>& known = cusp_loci[{key.first, group.fixed}];
      const auto is_same = [&](const CurveSummary* other) {
        return share_a_point(*other, entry.summary);
      };
      if (!entry.summary.has_curves || std::any_of(known.begin(), known.end(), is_same)) continue;
      known.push_back(&entry.summary);
      whole.entries.push_back({entry.task, entry.finding});
      for (const std::string& message : entry.summary.doubts)
        whole.doubts.push_back({key.first, message});
    }
  }
  for (int k = 0; k < std::ssize(accounts); ++k)
    std::ranges::move(accounts[k].notes(state_->studies[k], k), std::back_inserter(whole.notes));
  return whole;
}

}  // namespace graze::study
