#include "study/planning/curve_registry.hpp"

#include <algorithm>

namespace graze::study {
namespace {

// The first special point within the window that `part` has and `whole` lacks. Only parameters are
// compared: under a symmetry that graze does not know of, a second pass may follow a mirror image.
const Landmark* first_missing(const Trace& part, const Trace& whole) {
  for (const Landmark& point : part.landmarks) {
    const auto is_image = [&](const Landmark& other) {
      return other.is_special() && other.kind == point.kind &&
             continuation::is_same_point({other.fingerprint.coordinates, {}},
                                         {point.fingerprint.coordinates, {}});
    };
    if (point.is_special() && point.inside &&
        std::none_of(whole.landmarks.begin(), whole.landmarks.end(), is_image)) {
      return &point;
    }
  }
  return nullptr;
}

// Passes on what was done about each landmark.
void hand_over(const Entry& from, Entry& to) {
  for (std::size_t k = 0; k < from.status.size(); ++k) {
    for (std::size_t j = 0; j < to.status.size(); ++j) {
      if (!to.trace.landmarks[j].coincides_with(from.trace.landmarks[k])) continue;
      to.status[j].on_locus |= from.status[k].on_locus;
      to.status[j].tried |= from.status[k].tried;
      to.status[j].left |= from.status[k].left;
    }
  }
}

}  // namespace

Admission enter(std::vector<Entry>& entries, Entry added) {
  const auto overlaps = [&](const Entry& entry) {
    return share_a_landmark(entry.trace, added.trace);
  };
  for (const Entry& entry : entries) {
    if (overlaps(entry) && first_missing(added.trace, entry.trace) == nullptr) return {};
  }
  Admission admission{true, {}};
  added.status.resize(added.trace.landmarks.size());
  std::erase_if(entries, [&](const Entry& entry) {
    if (!overlaps(entry)) return false;
    hand_over(entry, added);
    const Landmark* missing = first_missing(entry.trace, added.trace);
    if (missing != nullptr) admission.disputed = *missing;
    return missing == nullptr;
  });
  entries.push_back(std::move(added));
  return admission;
}

}  // namespace graze::study
