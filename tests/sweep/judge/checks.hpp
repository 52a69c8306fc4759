// The checks. Each calls something wrong only where the judge's own error cannot explain it.
#pragma once

#include <sstream>

#include "listing.hpp"

namespace judge {

// An orbit that misses its own nodes by more than this is not periodic. graze promises 1e-8.
constexpr double kWorstMismatch = 1e-5;

struct Verdict {
  std::vector<std::string> findings;  // each "wrong CHECK: ..." or "undecided CHECK: ..."
  int judged = 0, skipped = 0;        // `stable` flags

  void wrong(const auto&... words) { note("wrong ", words...); }
  void undecided(const auto&... words) { note("undecided ", words...); }

 private:
  void note(const auto&... words) {
    std::ostringstream text;
    text.precision(7);
    (text << ... << words);
    findings.push_back(text.str());
  }
};

// Each special point is periodic, is what its kind says, and is listed once.
void check_special_points(const Listing& listing, Verdict& verdict);

// Some points of each locus are periodic and have its property.
void check_loci(const Listing& listing, Verdict& verdict);

// Each point of a branch is periodic and rightly flagged, and multipliers cross the unit circle,
// and contacts come and go, only at special points.
void check_stability(const Listing& listing, const BranchOrbits& branches, Verdict& verdict);

// For each orbit of a branch, a quick count of its multipliers outside the unit circle. There is
// none at a special point.
using QuickCounts = std::vector<std::optional<int>>;

// Describes each sure change in that number which has no special point listed by it.
std::vector<std::string> unlisted_changes(const Listing& listing, const std::vector<Orbit>& orbits,
                                          const QuickCounts& counts, std::optional<int> own_curve);

// The orbits that continue from rest are listed, and so are the changes of stability among them.
void check_branches_from_rest(const Listing& listing, const BranchOrbits& branches,
                              Verdict& verdict);

// The same for models with contacts, whose corners the judge's continuation cannot pass: at a few
// places, a motion from rest that settles to one period without complete chatter is listed.
void check_settling(const Listing& listing, Verdict& verdict);

// At random places, each periodic attractor of up to 8 periods that takes 5 % of the starts in a
// random box lies on a stable listed piece. `judged` counts them.
void check_attractors(const Listing& listing, unsigned seed, Verdict& verdict);

}  // namespace judge
