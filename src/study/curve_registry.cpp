#include "study/curve_registry.hpp"

#include <algorithm>

namespace graze::study {
namespace {

// The first special point within the window that `part` has and `whole` lacks. Only parameters are
// compared: under a symmetry that graze does not know of, a second pass may follow a mirror image.
const LocatedPoint* first_missing(const CurveSummary& part, const CurveSummary& whole) {
  for (const LocatedPoint& point : part.located) {
    const auto is_image = [&](const LocatedPoint& other) {
      return other.is_special() && other.kind == point.kind &&
             continuation::is_same_point({other.fingerprint.coordinates, {}},
                                         {point.fingerprint.coordinates, {}});
    };
    if (point.is_special() && point.inside &&
        std::none_of(whole.located.begin(), whole.located.end(), is_image)) {
      return &point;
    }
  }
  return nullptr;
}

// Whether a second pass along a curve got further than the first, or has fewer faults.
bool improves_on(const CurveSummary& second, const CurveSummary& first) {
  constexpr double kLonger = 1.001;
  const auto length = [](const CurveSummary& summary) {
    double sum = 0;
    for (const Stretch& stretch : summary.stretches) sum += stretch.high - stretch.low;
    return sum;
  };
  return second.has_curves && first_missing(first, second) == nullptr &&
         kLonger * length(second) >= length(first) &&
         (length(second) > kLonger * length(first) || second.doubts.size() < first.doubts.size());
}

// Passes on what was done about each located point.
void hand_over(const RegisteredCurve& from, RegisteredCurve& to) {
  for (std::size_t k = 0; k < from.status.size(); ++k) {
    for (std::size_t j = 0; j < to.status.size(); ++j) {
      if (!to.summary.located[j].coincides_with(from.summary.located[k])) continue;
      to.status[j].on_locus |= from.status[k].on_locus;
      to.status[j].tried |= from.status[k].tried;
      to.status[j].switched |= from.status[k].switched;
    }
  }
}

}  // namespace

bool has_located_point(const std::vector<RegisteredCurve>& entries, LocatedPoint::Role role,
                       const LocatedPoint& at, double within) {
  bool found = false;
  for_each_located_point(entries, [&](const RegisteredCurve& entry, int k) {
    const LocatedPoint& located = entry.summary.located[k];
    found = found || (located.role == role && distance_to_chord(located.fingerprint, at.fingerprint,
                                                                at.fingerprint) < within);
  });
  return found;
}

Admission register_curve(std::vector<RegisteredCurve>& entries, RegisteredCurve added) {
  const auto overlaps = [&](const RegisteredCurve& entry) {
    return share_a_point(entry.summary, added.summary);
  };
  for (const RegisteredCurve& entry : entries) {
    if (overlaps(entry) && first_missing(added.summary, entry.summary) == nullptr &&
        !improves_on(added.summary, entry.summary))
      return {};
  }
  Admission admission{true, {}};
  added.status.resize(added.summary.located.size());
  std::erase_if(entries, [&](const RegisteredCurve& entry) {
    if (!overlaps(entry)) return false;
    hand_over(entry, added);
    const LocatedPoint* missing = first_missing(entry.summary, added.summary);
    if (missing != nullptr) admission.disputed = *missing;
    return missing == nullptr;
  });
  entries.push_back(std::move(added));
  return admission;
}

}  // namespace graze::study
