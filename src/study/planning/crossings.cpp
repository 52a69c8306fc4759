#include "study/planning/crossings.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/systems/catalogue.hpp"
#include "study/controls.hpp"

namespace graze::study {

namespace {

double reach_between(const LocusPoint& a, const LocusPoint& b) {
  return kSearch.chord_reach * std::abs(b.arclength - a.arclength) +
         continuation::kIdentity.same_point;
}

}  // namespace

bool passes(const RegisteredCurve& locus, const LocatedPoint& point) {
  const std::vector<LocusPoint>& points = locus.summary.locus_points;
  return continuation::point_of(locus.summary.kind) == point.kind &&
         std::ranges::adjacent_find(points, [&](const LocusPoint& a, const LocusPoint& b) {
           return distance_to_chord(point.fingerprint, a.fingerprint, b.fingerprint) <=
                  reach_between(a, b);
         }) != points.end();
}

std::vector<Crossing> crossings_of(const RegisteredCurve& locus, const std::vector<Slot>& slots) {
  const std::vector<LocusPoint>& points = locus.summary.locus_points;
  const continuation::PointKind kind = continuation::point_of(locus.summary.kind);
  std::vector<Crossing> found;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const LocusPoint& a = points[k - 1];
    const LocusPoint& b = points[k];
    // A locus cannot be started at a turn, where its second parameter is no coordinate.
    const LocusPoint& from = a.turn ? b : a;
    auto slot = std::lower_bound(slots.begin(), slots.end(), std::min(a.second, b.second),
                                 [](const Slot& s, double value) { return s.value < value; });
    for (; slot != slots.end() && slot->value <= std::max(a.second, b.second); ++slot) {
      // A crossing at a point belongs to the step that arrives there.
      if (slot->value == a.second && (k > 1 || locus.summary.closed)) continue;
      const Job repair{*slot, locus.task,         locus.finding, {OrbitIndex::kSeeds, from.seed},
                       kind,  locus.summary.depth};
      found.push_back({repair, a.fingerprint, b.fingerprint, reach_between(a, b)});
    }
  }
  return found;
}

void pair_up(std::vector<Crossing>& crossings, std::vector<RegisteredCurve>& branches,
             double coordinate) {
  struct Candidate {
    double distance;
    std::size_t crossing;
    RegisteredCurve::Status* status;
  };
  std::vector<Candidate> candidates;
  for_each_located_point(branches, [&](RegisteredCurve& entry, int k) {
    const LocatedPoint& located = entry.summary.located[k];
    if (!located.is_special() || entry.status[k].on_locus) return;
    continuation::Fingerprint point = located.fingerprint;
    point.coordinates.push_back(coordinate);
    for (std::size_t c = 0; c < crossings.size(); ++c) {
      const Crossing& crossing = crossings[c];
      if (crossing.repair.point != located.kind) continue;
      const double distance = distance_to_chord(point, crossing.before, crossing.after);
      if (distance <= crossing.reach) candidates.push_back({distance, c, &entry.status[k]});
    }
  });
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.distance < b.distance; });

  std::vector<bool> paired(crossings.size());
  for (const Candidate& candidate : candidates) {
    if (paired[candidate.crossing] || candidate.status->on_locus) continue;
    paired[candidate.crossing] = candidate.status->on_locus = true;
  }
  std::vector<Crossing> unpaired;
  for (std::size_t c = 0; c < crossings.size(); ++c) {
    if (!paired[c]) unpaired.push_back(std::move(crossings[c]));
  }
  crossings = std::move(unpaired);
}

}  // namespace graze::study
