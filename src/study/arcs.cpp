#include "study/arcs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "continuation/controls.hpp"
#include "study/controls.hpp"

namespace graze::study {

std::vector<PlacedArc> stable_arcs(const continuation::Curve& branch, int index) {
  if (branch.size() < 2) return {};
  std::vector<int> ends = {0, branch.size() - 1};
  for (const continuation::SpecialPoint& point : branch.special) {
    if (is_bifurcation(point.kind)) ends.push_back(point.point);
  }
  std::ranges::sort(ends);
  const auto states = std::ssize(branch.multipliers) / branch.size();
  const auto may_be_stable = [&](int point) {
    return std::abs(branch.multipliers[point * states]) < 1 + kAudit.critical;
  };
  const auto trace = [&](int point) {
    const auto first = branch.multipliers.begin() + point * states;
    return std::reduce(first, first + states).real();
  };
  std::vector<PlacedArc> arcs;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    const int first = ends[k - 1];
    const int last = ends[k];
    const bool stable =
        std::any_of(&branch.stable[first], &branch.stable[last] + 1, std::identity());
    // Two special points may have no other between them.
    if (first == last ||
        !(stable || (last == first + 1 && (may_be_stable(first) || may_be_stable(last)))))
      continue;
    const auto [low, high] = branch.coordinates[last] < branch.coordinates[first]
                                 ? std::pair(last, first)
                                 : std::pair(first, last);
    arcs.push_back(
        {{index, branch.coordinates[low], branch.coordinates[high], {trace(low), trace(high)}},
         low,
         high});
  }
  return arcs;
}

std::optional<int> curve_with(const Witness& witness, double value, const CurveSummary& finding,
                              const Window& vary) {
  if (!finding.span.is_like(witness.span)) return std::nullopt;
  const double near = continuation::kIdentity.same_point * (vary.high - vary.low);
  const auto has_point = [&](const continuation::Fingerprint& end) {
    return !end.features.empty() &&
           std::ranges::any_of(finding.located, [&](const LocatedPoint& point) {
             return distance_to_chord(point.fingerprint, end, end) < kAudit.junction;
           });
  };
  for (const StableArc& arc : finding.arcs) {
    if (value < arc.low - near || value > arc.high + near) continue;
    const bool low = std::abs(arc.low - witness.arc.low) < near;
    const bool high = std::abs(arc.high - witness.arc.high) < near;
    // An image under a symmetry that graze does not know of shares only the special values and the
    // multipliers.
    const bool image = low && high && (arc.low > vary.low || arc.high < vary.high) &&
                       std::ranges::equal(arc.traces, witness.arc.traces, [](double a, double b) {
                         return std::abs(a - b) < kAudit.critical * (1 + std::abs(a));
                       });
    if (image || (low && has_point(witness.ends[0])) || (high && has_point(witness.ends[1])))
      return arc.curve;
  }
  return std::nullopt;
}

std::vector<Gap> gaps_between(std::vector<StableArc> arcs, const Window& vary) {
  std::ranges::sort(arcs, {}, &StableArc::low);
  std::erase_if(arcs, [&](const StableArc& arc) {
    return arc.high - arc.low < kAttractors.narrowest_gap * (vary.high - vary.low);
  });
  arcs.push_back({0, vary.high, vary.high});
  std::vector<Gap> gaps;
  double covered = vary.low;
  for (const StableArc& arc : arcs) {
    if (arc.low - covered > kAttractors.narrowest_gap * (vary.high - vary.low))
      gaps.push_back({covered, arc.low});
    covered = std::max(covered, arc.high);
  }
  std::ranges::stable_sort(gaps, {}, [](const Gap& gap) { return gap.low - gap.high; });
  return gaps;
}

}  // namespace graze::study
