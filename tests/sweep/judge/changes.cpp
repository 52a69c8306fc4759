// Multipliers that cross the unit circle where no special point is listed.
#include "checks.hpp"

namespace judge {
namespace {

// The number of multipliers outside the unit circle, if none is within its error of the circle.
std::optional<int> sure_count_outside(const Orbit& orbit) {
  const CloseLook look(orbit);
  int count = 0;
  for (int i = 0; i < orbit.model.states; ++i) {
    const auto [size, error] =
        look.estimate([i](const Examination& seen) { return std::abs(seen.multipliers[i]); });
    if (!(std::abs(size - 1) > error)) return std::nullopt;
    count += size > 1;
  }
  return count;
}

struct SureCount {
  int place, outside;
};

// The first from `place` on, in this direction, unless a special point or the end comes before it.
std::optional<SureCount> first_sure_count(const std::vector<Orbit>& orbits,
                                          const QuickCounts& counts, int place, int direction) {
  for (; place >= 0 && place < std::ssize(orbits) && counts[place]; place += direction) {
    if (const auto outside = sure_count_outside(orbits[place])) return SureCount{place, *outside};
  }
  return std::nullopt;
}

// Where two curves cross, only one of them lists the point.
bool listed_between(const Listing& listing, const std::vector<Orbit>& orbits, int from, int to,
                    std::optional<int> own_curve) {
  for (const Special& special : listing.specials) {
    const Curve& curve = listing.curves[special.curve];
    if (!curve.is_branch() || special.curve == own_curve) continue;
    for (const Matrix& image : images(listing.orbit(curve, special.point), true)) {
      for (int i = from; i < to; ++i) {
        if (by_chord(image, special.point.varied, orbits[i], orbits[i + 1],
                     listing.window.parameter, listing.window.width())) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

std::vector<std::string> unlisted_changes(const Listing& listing, const std::vector<Orbit>& orbits,
                                          const QuickCounts& counts, std::optional<int> own_curve) {
  std::vector<std::string> changes;
  for (int i = 1; i < std::ssize(orbits); ++i) {
    if (!counts[i - 1] || !counts[i] || counts[i - 1] == counts[i]) continue;
    const auto before = first_sure_count(orbits, counts, i - 1, -1);
    const auto after = first_sure_count(orbits, counts, i, 1);
    if (!before || !after) continue;
    i = after->place;
    if (before->outside == after->outside) continue;
    if (listed_between(listing, orbits, before->place, after->place, own_curve)) continue;
    changes.push_back("from " + std::to_string(before->outside) + " to " +
                      std::to_string(after->outside) + " unstable multipliers between " +
                      listing.where(orbits[before->place].model) + " and " +
                      listing.where(orbits[after->place].model) + ", with no special point");
  }
  return changes;
}

}  // namespace judge
