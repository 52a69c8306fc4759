// Flags and changes of stability. A quick pass raises a suspicion, and only a close look confirms
// it.
#include <algorithm>

#include "checks.hpp"

namespace judge {
namespace {

double radius(const Examination& seen) { return std::abs(seen.multipliers[0]); }

int count_outside(const Examination& seen) {
  return static_cast<int>(
      std::ranges::count_if(seen.multipliers, [](auto mu) { return std::abs(mu) > 1; }));
}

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

class BranchCheck {
 public:
  BranchCheck(const Listing& listing, int curve, const std::vector<Orbit>& orbits, Verdict& verdict)
      : listing_(listing),
        curve_(curve),
        orbits_(orbits),
        verdict_(verdict),
        count_(static_cast<int>(orbits.size())),
        special_(orbits.size()) {
    for (const Special& special : listing.specials) {
      if (special.curve == curve) special_.at(special.place) = true;
    }
  }

  void run() {
    std::optional<int> before;
    int checked_to = 0;
    for (int i = 0; i < count_; ++i) {
      const auto outside = special_[i] ? std::nullopt : check_point(i);
      if (before && outside && *before != *outside && i > checked_to) checked_to = check_change(i);
      before = outside;
    }
  }

 private:
  std::string where(int i) const {
    return listing_.where(orbits_[i].model) + " (curve " + std::to_string(curve_) + ", point " +
           std::to_string(i) + ")";
  }

  // Gives the quick count of multipliers outside the circle.
  std::optional<int> check_point(int i) {
    auto seen = examine(orbits_[i], 1e-7);
    if (!seen || seen->mismatch > kWorstMismatch) seen = examine(orbits_[i], 1e-12);
    if (!seen) {
      verdict_.undecided("orbit: cannot integrate at ", where(i));
      return std::nullopt;
    }
    if (seen->mismatch > kWorstMismatch) {
      verdict_.wrong("orbit: not periodic, by ", seen->mismatch, ", at ", where(i));
      return std::nullopt;
    }
    check_flag(i, radius(*seen));
    return count_outside(*seen);
  }

  void check_flag(int i, double quick_radius) {
    const bool flag = listing_.curves[curve_].points[i].stable;
    Estimate largest{quick_radius, 1e-4};
    if (flag != (quick_radius < 1) || std::abs(quick_radius - 1) <= largest.error) {
      largest = CloseLook(orbits_[i]).estimate(radius);
    }
    const bool decided = std::abs(largest.value - 1) > largest.error;
    ++(decided ? verdict_.judged : verdict_.skipped);
    if (decided && flag != (largest.value < 1)) {
      verdict_.wrong("flag: ", flag ? "stable" : "unstable", " with a largest multiplier of ",
                     largest.value, " at ", where(i));
    }
  }

  // The first point from i on, in this direction, whose count is sure, and that count. There is
  // none if a special point or the end of the curve comes first.
  std::optional<std::pair<int, int>> first_sure(int i, int direction) const {
    for (; i >= 0 && i < count_ && !special_[i]; i += direction) {
      if (const auto outside = sure_count_outside(orbits_[i])) return std::pair{i, *outside};
    }
    return std::nullopt;
  }

  // Where two curves cross, only one of them lists the point.
  bool listed_on_another_curve(int from, int to) const {
    for (const Special& special : listing_.specials) {
      const Curve& curve = listing_.curves[special.curve];
      if (!curve.is_branch() || special.curve == curve_) continue;
      for (const Matrix& image : images(listing_.orbit(curve, special.point), true)) {
        for (int i = from; i < to; ++i) {
          if (by_chord(image, special.point.varied, orbits_[i], orbits_[i + 1],
                       listing_.window.parameter, listing_.window.width())) {
            return true;
          }
        }
      }
    }
    return false;
  }

  // The quick counts differ between i - 1 and i. Gives the last point looked at.
  int check_change(int i) {
    const auto before = first_sure(i - 1, -1);
    const auto after = before ? first_sure(i, 1) : std::nullopt;
    if (!before || !after) return i;
    if (before->second != after->second && !listed_on_another_curve(before->first, after->first)) {
      verdict_.wrong("change: from ", before->second, " to ", after->second,
                     " unstable multipliers with no special point, between ", where(before->first),
                     " and ", listing_.where(orbits_[after->first].model));
    }
    return after->first;
  }

  const Listing& listing_;
  int curve_;
  const std::vector<Orbit>& orbits_;
  Verdict& verdict_;
  int count_;
  std::vector<bool> special_;
};

}  // namespace

void check_stability(const Listing& listing, const BranchOrbits& branches, Verdict& verdict) {
  for (size_t curve = 0; curve < branches.size(); ++curve) {
    if (!listing.curves[curve].is_branch()) continue;
    BranchCheck(listing, static_cast<int>(curve), branches[curve], verdict).run();
  }
}

}  // namespace judge
