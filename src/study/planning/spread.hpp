// Which sections of a group are searched for attractors, and how the branches that those searches
// add are carried to the sections between them.
#pragma once

#include <map>
#include <vector>

#include "study/planning/layout.hpp"

namespace graze::study {

/// The group's share of the study's searches, evenly spread over its listed sections.
std::vector<Slot> searched_slots(const Study& study, std::int64_t group, const GroupLayout& layout);

/// A branch is carried along one axis of the grid at a time, forwards and then backwards, for as
/// long as each next section turns out to lack it.
class Carrier {
 public:
  /// The arguments must outlive it.
  Carrier(const Study& study, const GroupLayout& layout);

  /// From a slot that has gained a branch. `task` is the one that added it.
  void add(const Task& task, int slot, const std::vector<Lead>& leads);

  struct Run {
    std::vector<Slot> slots;
    std::vector<Lead> leads;
  };
  /// They all go one way, and share no slot. None if there is nothing left to carry.
  std::vector<Run> next_runs();

 private:
  // Direction 2 k is forwards along the axis k, and 2 k + 1 backwards.
  [[nodiscard]] const Slot* neighbour(const Slot& slot, int direction) const;

  const Study& study_;
  const GroupLayout& layout_;
  std::map<std::int64_t, int> slots_;                         // By section.
  std::map<std::pair<int, int>, std::vector<Lead>> waiting_;  // By direction and slot.
  std::map<std::pair<int, int>, int> carried_;                // How often.
  int direction_ = 0;                                         // Of the last runs.
};

}  // namespace graze::study
