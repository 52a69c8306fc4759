// The curves that a group has so far, each once, and what has been done about their landmarks.
#pragma once

#include <optional>
#include <vector>

#include "study/task.hpp"

namespace graze::study {

struct Entry {
  struct Status {
    bool on_locus = false;
    bool tried = false;  ///< A locus has been started from it.
    bool left = false;   ///< The other branch there has been looked for.
  };

  TaskId task;
  int finding = 0;
  Trace trace;
  std::vector<Status> status = {};  ///< For each landmark.

  /// A job that starts from a landmark's orbit.
  [[nodiscard]] Job job(const Slot& slot, int landmark) const {
    const Landmark& from = trace.landmarks[landmark];
    return {slot, task, finding, from.orbit, from.kind, trace.depth};
  }
};

struct Admission {
  bool kept = false;
  std::optional<Landmark> disputed;  ///< A special point that one of two overlapping curves lacks.
};

/// Adds a curve to those of one slot, or to the loci. Of two that overlap, one goes if the other
/// has all its special points. Otherwise both stay, and are in dispute.
Admission enter(std::vector<Entry>& entries, Entry added);

/// Calls visit(entry, index) for each landmark.
template <class Entries, class Visit>
void for_each_landmark(Entries& entries, const Visit& visit) {
  for (auto& entry : entries) {
    for (int k = 0; k < std::ssize(entry.trace.landmarks); ++k) visit(entry, k);
  }
}

}  // namespace graze::study
