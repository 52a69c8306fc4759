#include "study/ledger.hpp"

#include <algorithm>

namespace graze::study {
namespace {

auto special_count(const Trace& trace) {
  return std::count_if(trace.landmarks.begin(), trace.landmarks.end(),
                       [](const Landmark& landmark) { return landmark.is_special(); });
}

// Passes on what was done about each landmark of `dropped`.
void hand_over(const Entry& dropped, Entry& kept, std::vector<Landmark>& lost) {
  const std::vector<Landmark>& landmarks = kept.trace.landmarks;
  for (std::size_t k = 0; k < dropped.status.size(); ++k) {
    const Landmark& old = dropped.trace.landmarks[k];
    const auto same =
        std::find_if(landmarks.begin(), landmarks.end(),
                     [&](const Landmark& landmark) { return landmark.coincides_with(old); });
    if (same != landmarks.end()) {
      Entry::Status& status = kept.status[same - landmarks.begin()];
      status.on_locus |= dropped.status[k].on_locus;
      status.tried |= dropped.status[k].tried;
      status.left |= dropped.status[k].left;
    } else if (old.is_special() && old.inside) {
      lost.push_back(old);
    }
  }
}

}  // namespace

bool enter(std::vector<Entry>& entries, Entry added, std::vector<Landmark>& lost) {
  added.status.resize(added.trace.landmarks.size());
  const auto overlaps = [&](const Entry& entry) {
    return share_a_landmark(entry.trace, added.trace);
  };
  for (Entry& entry : entries) {
    if (!overlaps(entry) || special_count(entry.trace) < special_count(added.trace)) continue;
    hand_over(added, entry, lost);
    return false;
  }
  for (const Entry& entry : entries) {
    if (overlaps(entry)) hand_over(entry, added, lost);
  }
  std::erase_if(entries, overlaps);
  entries.push_back(std::move(added));
  return true;
}

}  // namespace graze::study
