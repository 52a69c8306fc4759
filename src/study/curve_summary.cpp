#include "study/curve_summary.hpp"

#include <algorithm>

namespace graze::study {

bool share_a_point(const CurveSummary& a, const CurveSummary& b) {
  if (a.kind != b.kind || !a.span.is_like(b.span) || a.has_curves != b.has_curves) return false;
  return std::any_of(a.located.begin(), a.located.end(), [&](const LocatedPoint& mine) {
    // Two different branches pass through a branch point.
    if (mine.is_special() && mine.kind == continuation::PointKind::branch_point && !a.span.half) {
      return false;
    }
    // Several may be born at one grazing point.
    if (mine.role == LocatedPoint::Role::junction &&
        mine.kind == continuation::PointKind::grazing && a.located.size() != b.located.size())
      return false;
    return std::any_of(b.located.begin(), b.located.end(),
                       [&](const LocatedPoint& theirs) { return mine.coincides_with(theirs); });
  });
}

}  // namespace graze::study
