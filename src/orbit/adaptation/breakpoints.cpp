#include "orbit/adaptation/breakpoints.hpp"

#include <algorithm>
#include <cmath>

namespace graze::orbit {
namespace {

bool deserves_exact_tie(const Encounter& e) {
  constexpr double kNearGrazing = 1e-3;  // Relative to the level's range.
  if (e.kind == Tie::crossing) return true;
  // Not the deepest point of a short visit to the other side, which has its two crossings.
  const bool outside = e.segment != Encounter::kUntied || e.level * e.curvature > 0;
  return outside && std::abs(e.level) < kNearGrazing * e.range;
}

bool deserves_smooth_tie(const Encounter& e, double tolerance) {
  constexpr double kThin = 0.15;
  // A crossing is firm if the level would go this far beyond zero before it turned. An apex takes
  // over from its two crossings before they cease to be.
  constexpr double kFirmDepth = 6;
  if (e.width() > kThin) return false;
  if (e.kind == Tie::crossing) return e.slope * e.slope > 2 * kFirmDepth * std::abs(e.curvature);
  return std::abs(e.level) < (e.level * e.curvature > 0 ? layer_reach(tolerance) : kFirmDepth + 2);
}

}  // namespace

double layer_reach(double tolerance) { return 2 - std::log(tolerance); }

std::vector<Anchor> anchors_of(const Orbit& orbit) {
  std::vector<Anchor> anchors;
  for (std::size_t k = 0; k < orbit.starts.size(); ++k) {
    const Segment& segment = orbit.mesh.segments[k];
    anchors.push_back({segment.tie, segment.surface, orbit.starts[k], segment.modes});
  }
  return anchors;
}

std::vector<Anchor> choose_anchors(const Orbit& orbit, const std::vector<Encounter>& encounters,
                                   bool exact, double tolerance) {
  std::vector<const Encounter*> chosen;
  for (const Tie kind : {Tie::crossing, Tie::apex}) {
    for (const Encounter& e : encounters) {
      if (e.kind != kind) continue;
      if (!(exact ? deserves_exact_tie(e) : deserves_smooth_tie(e, tolerance))) continue;
      // Ties cannot pass each other, so one that is not needed gives way to a close neighbour.
      const double room = exact ? (kind == Tie::apex ? 1e-4 : 1e-8) : e.width();
      const bool crowded = std::any_of(chosen.begin(), chosen.end(), [&](const Encounter* other) {
        return std::abs(std::remainder(other->phase - e.phase, orbit.mesh.span.length())) < room;
      });
      if (!crowded) chosen.push_back(&e);
    }
  }
  if (chosen.empty()) return {{Tie::none, 0, orbit.starts[0]}};

  std::sort(chosen.begin(), chosen.end());  // The encounters are in order of phase.
  std::vector<Anchor> anchors;
  anchors.reserve(chosen.size());
  for (const Encounter* e : chosen) anchors.push_back({e->kind, e->surface, e->phase});
  return anchors;
}

bool has_anchors(const Orbit& orbit, const std::vector<Anchor>& anchors) {
  if (anchors.size() != orbit.starts.size()) return false;
  for (std::size_t k = 0; k < anchors.size(); ++k) {
    if (anchors[k].tie != orbit.mesh.segments[k].tie || anchors[k].phase != orbit.starts[k]) {
      return false;
    }
  }
  return true;
}

}  // namespace graze::orbit
