// Special points and the points of loci.
#include <algorithm>

#include "checks.hpp"

namespace judge {
namespace {

constexpr int kPointsPerLocus = 10;
// How far a multiplier may be from its place, and a turning point from its surface.
constexpr double kMultiplierMiss = 1e-3, kTouchMiss = 1e-6;

double distance_from(const Multipliers& multipliers, double target) {
  double least = INFINITY;
  for (const auto multiplier : multipliers) least = std::min(least, std::abs(multiplier - target));
  return least;
}

// Zero for a conjugate pair on the unit circle, even where it meets on the real axis.
double distance_from_torus(const Multipliers& multipliers) {
  double least = INFINITY;
  for (size_t i = 0; i < multipliers.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      least = std::min(least, std::max(std::abs(multipliers[i] * multipliers[j] - 1.0),
                                       std::abs(std::abs(multipliers[i]) - 1)));
    }
  }
  return least;
}

// How far an orbit is from being of this kind of point or locus. Folds, branch points, cusps, isola
// centres and transcritical points all need the multiplier 1.
double miss(const std::string& kind, const Examination& seen) {
  if (kind.starts_with("grazing")) return std::min(seen.graze, 1.0);
  if (kind.starts_with("sticking")) return std::min(seen.events.stick, 1.0);
  if (kind.starts_with("torus")) return distance_from_torus(seen.multipliers);
  return distance_from(seen.multipliers, kind.starts_with("period_doubling") ? -1 : 1);
}

void check_property(const std::string& check, const std::string& kind, const Orbit& orbit,
                    const Listing& listing, Verdict& verdict) {
  const std::string subject = check + ": " + kind + " at " + listing.where(orbit.model);
  const auto seen = examine(orbit, 1e-10);
  if (!seen) return verdict.undecided(subject, " cannot be integrated");
  if (seen->mismatch > kWorstMismatch) {
    return verdict.wrong(subject, " is not periodic, by ", seen->mismatch);
  }
  const bool touch = kind.starts_with("grazing") || kind.starts_with("sticking");
  const double allowed = touch ? kTouchMiss : kMultiplierMiss;
  if (miss(kind, *seen) <= allowed) return;
  const CloseLook look(orbit);
  const auto [value, error] = look.estimate([&](const Examination& e) { return miss(kind, e); });
  // The miss is the small multiplier's while the large one is anywhere, so its error says nothing.
  const Estimate radius = look.estimate(&Examination::radius);
  const bool resolved = touch || radius.error < radius.value;
  if (value <= allowed) return;
  const char* what = touch ? " misses the surface by " : " misses its multiplier by ";
  if (resolved && value > allowed + 3 * error) return verdict.wrong(subject, what, value);
  verdict.undecided(subject, what, value, " +- ", error);
}

// On very unstable orbits a multiplier crosses within rounding error, and no listed point can have
// it. But the crossing is proved by two neighbours, all but equal to the point, on either side of
// it.
bool is_bracketed(const Listing& listing, const Special& special, const Orbit& orbit) {
  constexpr int kFurthest = 4;
  constexpr double kNear = 1e-5;
  const Curve& curve = listing.curves[special.curve];
  // A symmetry breaks as a period doubles, but in the map over half a period.
  if (special.kind != "fold" &&
      special.kind != (curve.symmetric ? "branch_point" : "period_doubling"))
    return false;
  const double sign = special.kind == "fold" ? 1 : -1;
  std::array<bool, 2> parities{};
  for (int place = std::max(special.place - kFurthest, 0);
       place <= special.place + kFurthest && place < std::ssize(curve.points); ++place) {
    const Orbit beside = listing.orbit(curve, curve.points[place]);
    if (place == special.place ||
        !((beside.nodes - orbit.nodes).cwiseAbs().maxCoeff() < kNear * orbit.size()))
      continue;
    const auto seen = examine(beside, 1e-12, curve.symmetric);
    if (!seen || seen->mismatch > kWorstMismatch) continue;
    parities[std::ranges::count_if(
                 curve.symmetric ? seen->of_half : seen->multipliers,
                 [&](auto mu) { return mu.imag() == 0 && sign * mu.real() > 1; }) %
             2] = true;
  }
  return parities[0] && parities[1];
}

// One curve may well hold a point and its mirror image. Two points of one curve that are almost
// neighbours may be a true pair, as beside a cusp, and must agree more closely to count as one.
bool same_point(const Listing& listing, const Special& a, const Orbit& of_a, const Special& b,
                const Orbit& of_b) {
  const bool one_curve = a.curve == b.curve;
  if (a.kind != b.kind || of_a.periods != of_b.periods) return false;
  if (listing.curves[a.curve].kind != listing.curves[b.curve].kind) return false;
  if (std::abs(a.point.varied - b.point.varied) > 1e-7 * listing.window.width()) return false;
  if (std::abs(a.point.second - b.point.second) > 1e-7 * std::abs(a.point.second)) return false;
  const double allowed = one_curve && std::abs(a.place - b.place) < 30 ? 1e-8 : 1e-6;
  return std::ranges::any_of(images(of_a, !one_curve), [&](const Matrix& image) {
    return (image - of_b.nodes).cwiseAbs().maxCoeff() <= allowed * of_a.size();
  });
}

}  // namespace

void check_special_points(const Listing& listing, Verdict& verdict) {
  std::vector<Orbit> earlier;
  for (const Special& special : listing.specials) {
    const Orbit orbit = listing.orbit(listing.curves[special.curve], special.point);
    if (!is_bracketed(listing, special, orbit))
      check_property("special", special.kind, orbit, listing, verdict);
    for (size_t i = 0; i < earlier.size(); ++i) {
      if (!same_point(listing, special, orbit, listing.specials[i], earlier[i])) continue;
      const bool mirrored = (orbit.nodes - earlier[i].nodes).norm() > 1e-4 * orbit.size();
      verdict.wrong("twice: ", special.kind, " at ", listing.where(orbit.model), " is on curve ",
                    listing.specials[i].curve, " and again on curve ", special.curve,
                    mirrored ? ", mirrored or shifted" : "");
      break;
    }
    earlier.push_back(orbit);
  }
}

void check_loci(const Listing& listing, Verdict& verdict) {
  for (const Curve& curve : listing.curves) {
    if (curve.is_branch()) continue;
    const size_t stride = curve.points.size() / kPointsPerLocus + 1;
    for (size_t i = stride / 2; i < curve.points.size(); i += stride) {
      check_property("locus", curve.kind, listing.orbit(curve, curve.points[i]), listing, verdict);
    }
  }
}

}  // namespace judge
