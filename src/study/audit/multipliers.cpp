#include "study/audit/multipliers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "continuation/controls.hpp"
#include "study/controls.hpp"

namespace graze::study {
namespace {

using continuation::Curve;
using continuation::CurveKind;
using continuation::PointKind;
using Spectrum = std::span<const std::complex<double>>;

Spectrum spectrum_at(const Curve& curve, int point) {
  const std::size_t count = curve.multipliers.size() / curve.size();
  return Spectrum(curve.multipliers).subspan(point * count, count);
}

// Where the multipliers lie. A sign is 0 where it cannot be told.
struct Census {
  int surely_unstable = 0;
  int maybe_unstable = 0;
  int plus_sign = 1;   // Of det(I - P).
  int minus_sign = 1;  // Of det(I + P).

  explicit Census(Spectrum multipliers) {
    for (const std::complex<double> z : multipliers) {
      const double size = std::norm(z);
      surely_unstable += size > 1 + 2 * kAudit.undecided ? 1 : 0;
      maybe_unstable += size < 1 - 2 * kAudit.undecided ? 0 : 1;
      plus_sign *= sign_of_factor(z);
      minus_sign *= sign_of_factor(-z);
    }
    // Where a surface that repels the orbit holds it, only the index is known.
    if (!multipliers.empty() && std::isinf(multipliers[0].real())) {
      surely_unstable = 1;
      maybe_unstable = static_cast<int>(multipliers.size());
      minus_sign = 0;
    }
  }

  static int sign_of_factor(std::complex<double> z) {
    if (!(std::norm(z - 1.0) > kAudit.undecided * kAudit.undecided)) return 0;
    return z.imag() == 0 && z.real() > 1 ? -1 : 1;
  }
};

std::vector<std::optional<PointKind>> bifurcations_of(const Curve& curve) {
  std::vector<std::optional<PointKind>> kinds(curve.size());
  for (const continuation::SpecialPoint& point : curve.special) {
    if (is_bifurcation(point.kind)) kinds.at(point.point) = point.kind;
  }
  if (curve.closed()) kinds.back() = kinds.front();
  // The parent lists the point at which a side branch ends.
  for (const int end : {0, 1}) {
    if (curve.ends[end].reason == continuation::EndReason::junction && !kinds.empty()) {
      std::optional<PointKind>& kind = kinds[end * (curve.size() - 1)];
      const bool forks =
          std::ranges::any_of(spectrum_at(curve, end * (curve.size() - 1)),
                              [](auto z) { return std::abs(z - 1.0) < kAudit.critical; });
      kind = forks ? PointKind::branch_point : PointKind::grazing;
    }
  }
  return kinds;
}

// From the nearest multiplier to the value that such a point has. A symmetric orbit's multipliers
// are squares, so its branch points have +1 too.
double distance_from_critical(PointKind kind, Spectrum multipliers) {
  if (changes_events(kind) || !is_bifurcation(kind) || std::isinf(multipliers[0].real())) return 0;
  double nearest = std::numeric_limits<double>::infinity();
  for (const std::complex<double> z : multipliers) {
    const double target = kind == PointKind::period_doubling ? -1 : 1;
    nearest = std::fmin(
        nearest, kind == PointKind::torus ? std::abs(std::abs(z) - 1) : std::abs(z - target));
  }
  return nearest;
}

// What the points since the last bifurcation have in common, widened by each bifurcation.
class Expectation {
 public:
  explicit Expectation(const Census& first) : known_(first) {}

  void allow(PointKind kind, Spectrum multipliers) {
    const bool jumps = changes_events(kind);
    // Several multipliers may cross together.
    const auto on_circle = std::ranges::count_if(
        multipliers, [](auto z) { return std::abs(std::abs(z) - 1) < kAudit.critical; });
    const int change = static_cast<int>(
        jumps ? std::ssize(multipliers)
              : std::max<std::ptrdiff_t>(on_circle, kind == PointKind::torus ? 2 : 1));
    known_.surely_unstable -= change;
    known_.maybe_unstable += change;
    if (jumps || kind == PointKind::fold || kind == PointKind::branch_point) known_.plus_sign = 0;
    if (jumps || kind == PointKind::period_doubling) known_.minus_sign = 0;
  }

  // Whether the next point is as expected.
  bool meets(const Census& next) {
    const bool agrees = next.surely_unstable <= known_.maybe_unstable &&
                        next.maybe_unstable >= known_.surely_unstable &&
                        next.plus_sign * known_.plus_sign >= 0 &&
                        next.minus_sign * known_.minus_sign >= 0;
    if (!agrees) known_ = next;
    known_.surely_unstable = std::max(known_.surely_unstable, next.surely_unstable);
    known_.maybe_unstable = std::min(known_.maybe_unstable, next.maybe_unstable);
    if (next.plus_sign != 0) known_.plus_sign = next.plus_sign;
    if (next.minus_sign != 0) known_.minus_sign = next.minus_sign;
    return agrees;
  }

 private:
  Census known_;
};

// Where the multipliers pass from huge to huge within rounding error of a point, its own say
// nothing.
bool is_too_sensitive(const Curve& curve, int point) {
  for (int k = std::max(point - 2, 0); k <= std::min(point + 2, curve.size() - 1); ++k) {
    if (std::abs(spectrum_at(curve, k)[0]) > kAudit.huge) return true;
  }
  return false;
}

// However sensitive they are at a point, its neighbours may show that one has crossed.
bool neighbours_differ(const Curve& curve, int point) {
  if (point == 0 || point + 1 == curve.size()) return false;
  return !Expectation(Census(spectrum_at(curve, point - 1)))
              .meets(Census(spectrum_at(curve, point + 1)));
}

std::optional<PointKind> kind_all_along(CurveKind locus) {
  if (locus == CurveKind::branch || locus == CurveKind::grazing_locus ||
      locus == CurveKind::peak_locus || locus == CurveKind::sticking_locus)
    return std::nullopt;
  if (locus == CurveKind::period_doubling_locus) return PointKind::period_doubling;
  return locus == CurveKind::torus_locus ? PointKind::torus : PointKind::fold;
}

}  // namespace

std::vector<Fault> unexplained_changes(const Curve& branch) {
  const auto kinds = bifurcations_of(branch);
  std::vector<Fault> faults;
  std::optional<Expectation> expected;
  for (int k = 0; k < branch.size(); ++k) {
    // A junction has the multipliers of its own branch, so it excuses only the one that is 1.
    const bool junction = (k == 0 || k + 1 == branch.size()) &&
                          branch.ends[k == 0 ? 0 : 1].reason == continuation::EndReason::junction;
    if (junction && branch.size() > 1 &&
        std::abs(branch.coordinates[k == 0 ? 1 : k - 1] - branch.coordinates[k]) <=
            continuation::kIdentity.same_value * std::abs(branch.coordinates[k]))
      continue;
    const Census census(spectrum_at(branch, k));
    if (!expected && (junction || !kinds[k])) expected.emplace(census);
    if (kinds[k] && expected) expected->allow(*kinds[k], spectrum_at(branch, k));
    if (kinds[k] && !(junction && k > 0)) continue;
    if (!expected->meets(census))
      faults.push_back(
          {k, "the number of unstable multipliers changes with no special point to explain it"});
    if (!junction &&
        (branch.stable[k] != 0 ? census.surely_unstable > 0 : census.maybe_unstable == 0))
      faults.push_back({k, "`stable` contradicts the multipliers"});
  }
  return faults;
}

std::vector<Fault> missing_multipliers(const Curve& curve) {
  std::vector<Fault> faults;
  const auto lacks = [&](PointKind kind, int point) {
    return distance_from_critical(kind, spectrum_at(curve, point)) > kAudit.critical;
  };
  if (const auto kind = kind_all_along(curve.kind)) {
    for (int k = 0, run = 0; k < curve.size(); ++k) {
      run = lacks(*kind, k) ? run + 1 : 0;
      if (run == kAudit.points_off_locus)
        faults.push_back({k, "its orbits lack the multiplier that it needs"});
    }
    return faults;
  }
  for (const continuation::SpecialPoint& point : curve.special) {
    if (!lacks(point.kind, point.point) || neighbours_differ(curve, point.point) ||
        is_too_sensitive(curve, point.point))
      continue;
    faults.push_back(
        {point.point, fmt::format("a {} is listed, but no multiplier crosses the unit circle",
                                  name(point.kind))});
  }
  return faults;
}

std::vector<Stretch> stretches_of(const Curve& branch, bool mirrored) {
  std::vector<Stretch> stretches;
  if (branch.span.periods != 1 || !branch.span.turns.empty()) return stretches;
  const auto kinds = bifurcations_of(branch);
  const int images = mirrored && !branch.span.half ? 2 : 1;
  const auto index_at = [&](int k) {
    return kinds[k] ? 0 : images * Census(spectrum_at(branch, k)).plus_sign;
  };
  int before = branch.size() > 0 ? index_at(0) : 0;
  for (int k = 1; k < branch.size(); ++k) {
    const int after = index_at(k);
    const auto [low, high] = std::minmax(branch.coordinates[k - 1], branch.coordinates[k]);
    const int index = after != 0 ? after : before;
    before = after;
    Stretch* last = stretches.empty() ? nullptr : &stretches.back();
    if (last != nullptr && last->index == index && (last->high == low || last->low == high)) {
      *last = {std::min(last->low, low), std::max(last->high, high), index};
    } else {
      stretches.push_back({low, high, index});
    }
  }
  return stretches;
}

}  // namespace graze::study
