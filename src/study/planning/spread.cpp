#include "study/planning/spread.hpp"

#include "study/controls.hpp"
#include "study/search/effort.hpp"
#include "study/search/start_scatter.hpp"

namespace graze::study {

std::vector<Slot> searched_slots(const Study& study, std::int64_t group,
                                 const GroupLayout& layout) {
  if (!layout.listed) return {};
  const std::int64_t own = std::ranges::count_if(
      layout.slots, [](const Slot& slot) { return slot.section != kNoSection; });
  // Groups with loci are of one size, and the others are runs of consecutive sections.
  const std::int64_t before = layout.loci ? group * own : layout.slots[0].section;
  const auto searches_in_first = [&](std::int64_t sections) {
    return (sections * search_effort(study).sections + study.section_count() / 2) /
           study.section_count();
  };
  const std::int64_t count = searches_in_first(before + own) - searches_in_first(before);
  std::vector<Slot> slots;
  for (std::int64_t k = 0; k < count; ++k) {
    slots.push_back(
        layout.slots[count > 1 ? k * (own - 1) / (count - 1)
                               : static_cast<int>(golden_share(group) * static_cast<double>(own))]);
  }
  return slots;
}

Carrier::Carrier(const Study& study, const GroupLayout& layout) : study_(study), layout_(layout) {}

const Slot* Carrier::neighbour(const Slot& slot, int direction) const {
  std::int64_t stride = 1;
  for (int k = direction / 2 + 1; k < std::ssize(study_.sections); ++k)
    stride *= std::ssize(study_.sections[k].values);
  const std::int64_t count = std::ssize(study_.sections[direction / 2].values);
  const int step = direction % 2 == 0 ? 1 : -1;
  const std::int64_t place = slot.section / stride % count + step;
  const auto found = slots_.find(slot.section + step * stride);
  return place < 0 || place >= count || found == slots_.end() ? nullptr
                                                              : &layout_.slots[found->second];
}

void Carrier::add(const Task& task, int slot, const std::vector<Lead>& leads) {
  constexpr int kMostCarries = 3;  // Several branches may arrive in a slot, one after another.
  if (study_.all_periods) return;  // Then every section has a full search of its own.
  if (slots_.empty()) {
    for (const Slot& each : layout_.slots) {
      if (each.section != kNoSection) slots_[each.section] = each.index;
    }
  }
  for (int direction = 0; direction < 2 * std::ssize(study_.sections); ++direction) {
    const bool done = task.kind == TaskKind::carry && direction / 2 == direction_ / 2 &&
                      (direction != direction_ || slot != task.jobs.back().slot.index);
    if (done || neighbour(layout_.slots[slot], direction) == nullptr ||
        carried_[{direction, slot}]++ >= kMostCarries)
      continue;
    std::vector<Lead>& waiting = waiting_[{direction, slot}];
    waiting.insert(waiting.end(), leads.begin(), leads.end());
  }
}

std::vector<Carrier::Run> Carrier::next_runs() {
  if (waiting_.empty()) return {};
  direction_ = waiting_.begin()->first.first;
  const auto end = waiting_.lower_bound({direction_ + 1, 0});
  std::vector<Run> runs;
  for (auto from = waiting_.begin(); from != end; ++from) {
    Run& run = runs.emplace_back(Run{{}, std::move(from->second)});
    for (const Slot* slot = neighbour(layout_.slots[from->first.second], direction_);
         slot != nullptr && std::ssize(run.slots) < kAttractors.longest_carry;
         slot = neighbour(*slot, direction_)) {
      run.slots.push_back(*slot);
      if (waiting_.contains({direction_, slot->index})) break;
    }
  }
  waiting_.erase(waiting_.begin(), end);
  return runs;
}

}  // namespace graze::study
