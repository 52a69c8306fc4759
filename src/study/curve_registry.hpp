// The curves that a group has so far, each once, and what has been done about their located points.
#pragma once

#include <optional>
#include <vector>

#include "continuation/controls.hpp"
#include "study/task.hpp"

namespace graze::study {

struct RegisteredCurve {
  struct Status {
    bool on_locus = false;
    bool tried = false;     ///< A locus has been started from it.
    bool switched = false;  ///< The other branch there has been looked for.
  };

  TaskId task;
  int finding = 0;
  CurveSummary summary;
  std::vector<Status> status = {};  ///< For each located point.

  /// A job that starts from a located point's orbit.
  [[nodiscard]] Job job(const Slot& slot, int located) const {
    const LocatedPoint& from = summary.located[located];
    return {slot, task, finding, from.orbit, from.kind, summary.depth};
  }
};

struct Admission {
  bool kept = false;
  /// A special point that one of two overlapping curves lacks.
  std::optional<LocatedPoint> disputed;
};

/// Adds a curve to those of one slot, or to the loci. Of two that overlap, one goes if the other
/// has all its special points: the later one, unless it is the better. Otherwise both stay, and are
/// in dispute.
Admission register_curve(std::vector<RegisteredCurve>& entries, RegisteredCurve added);

/// Whether any of the curves has a point in this role at the same orbit.
bool has_located_point(const std::vector<RegisteredCurve>& entries, LocatedPoint::Role role,
                       const LocatedPoint& at, double within = continuation::kIdentity.same_point);

/// Calls visit(entry, index) for each located point.
template <class Entries, class Visit>
void for_each_located_point(Entries& entries, const Visit& visit) {
  for (auto& entry : entries) {
    for (int k = 0; k < std::ssize(entry.summary.located); ++k) visit(entry, k);
  }
}

}  // namespace graze::study
