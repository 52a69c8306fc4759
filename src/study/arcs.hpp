// The stable arcs of branches, by which a motion is placed on a listed curve.
#pragma once

#include <optional>

#include <vector>

#include "study/curve_summary.hpp"
#include "study/study.hpp"

namespace graze::study {

struct PlacedArc {
  StableArc arc;
  int low_point = 0;  ///< Of the curve.
  int high_point = 0;
};
/// `index` is the branch's within its finding.
std::vector<PlacedArc> stable_arcs(const continuation::Curve& branch, int index);

/// The curve of the finding that has the witness's arc, or an image of it, at `value`.
std::optional<int> curve_with(const Witness& witness, double value, const CurveSummary& finding,
                              const Window& vary);

struct Gap {
  double low = 0;
  double high = 0;
};
/// The parts of the window that no arc covers, the widest first.
std::vector<Gap> gaps_between(std::vector<StableArc> arcs, const Window& vary);

}  // namespace graze::study
