// The points of branches. A quick pass raises a suspicion, and only a close look confirms it.
#include "checks.hpp"

namespace judge {
namespace {

constexpr double kQuickTolerance = 1e-8, kQuickError = 1e-4;
constexpr double kClear = 1e-6;  // Nearer to a touch, contacts cannot be counted.

std::optional<Examination> examine_periodic(const Orbit& orbit, const std::string& place,
                                            Verdict& verdict) {
  auto seen = examine(orbit, kQuickTolerance);
  if (!seen || seen->mismatch > kWorstMismatch) seen = examine(orbit, 1e-12);
  if (!seen) {
    verdict.undecided("orbit: cannot be integrated at ", place);
  } else if (seen->mismatch > kWorstMismatch) {
    verdict.wrong("orbit: not periodic, by ", seen->mismatch, ", at ", place);
    seen.reset();
  }
  return seen;
}

void check_flag(const Orbit& orbit, bool flag, double quick_radius, const std::string& place,
                Verdict& verdict) {
  Estimate radius{quick_radius, kQuickError};
  if (flag != (quick_radius < 1) || std::abs(quick_radius - 1) <= kQuickError) {
    radius = CloseLook(orbit).estimate(&Examination::radius);
  }
  const bool decided = std::abs(radius.value - 1) > radius.error;
  ++(decided ? verdict.judged : verdict.skipped);
  if (decided && flag != (radius.value < 1)) {
    verdict.wrong("flag: ", flag ? "stable" : "unstable", " with a largest multiplier of ",
                  radius.value, " at ", place);
  }
}

// Impacts and phases of sticking stay as many from one special point to the next.
void check_events(const Events& a, const Events& b, const std::string& place, Verdict& verdict) {
  if (a.impacts == b.impacts && a.releases == b.releases) return;
  verdict.wrong("events: from ", a.impacts, " to ", b.impacts, " impacts and from ", a.releases,
                " to ", b.releases, " phases of sticking, with no special point, before ", place);
}

void check_branch(const Listing& listing, int curve, const std::vector<Orbit>& orbits,
                  Verdict& verdict) {
  std::vector<bool> special(orbits.size());
  for (const Special& listed : listing.specials) {
    if (listed.curve == curve) special.at(listed.place) = true;
  }
  // A junction is a special point that the other curve lists.
  for (const int end : {0, 1}) {
    if (listing.curves[curve].junctions[end] && !special.empty())
      special[end * (special.size() - 1)] = true;
  }
  if (listing.curves[curve].closed && !special.empty()) special.back() = special.front();
  QuickCounts counts(orbits.size());
  std::optional<Events> previous;
  for (size_t i = 0; i < orbits.size(); ++i) {
    const std::string place = listing.where(orbits[i].model) + " (curve " + std::to_string(curve) +
                              ", point " + std::to_string(i) + ")";
    const auto seen = examine_periodic(orbits[i], place, verdict);
    if (special[i]) previous.reset();
    if (!seen || special[i]) continue;
    check_flag(orbits[i], listing.curves[curve].points[i].stable, seen->radius(), place, verdict);
    counts[i] = seen->count_outside();
    if (std::min(seen->graze, seen->events.stick) < kClear) continue;
    if (previous) check_events(*previous, seen->events, place, verdict);
    previous = seen->events;
  }
  for (const std::string& change : unlisted_changes(listing, orbits, counts, curve)) {
    verdict.wrong("change: curve ", curve, " goes ", change);
  }
}

}  // namespace

void check_stability(const Listing& listing, const BranchOrbits& branches, Verdict& verdict) {
  for (int curve = 0; curve < std::ssize(branches); ++curve) {
    if (listing.curves[curve].is_branch()) check_branch(listing, curve, branches[curve], verdict);
  }
}

}  // namespace judge
