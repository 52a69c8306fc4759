#include "study/audit/section_audit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/notation.hpp"
#include "study/controls.hpp"

namespace graze::study {
namespace {

using continuation::PointKind;
using Role = LocatedPoint::Role;

bool has_branch_point(const std::vector<RegisteredCurve>& branches) {
  bool found = false;
  for_each_located_point(branches, [&](const RegisteredCurve& entry, int k) {
    const LocatedPoint& point = entry.summary.located[k];
    found = found || (entry.summary.span.periods == 1 && point.is_special() &&
                      point.kind == PointKind::branch_point);
  });
  return found;
}

// The orbits of one period at one value of the varied parameter.
struct Count {
  int orbits = 0;
  int positive = 0;
  int negative = 0;
  bool undecided = false;

  Count(const std::vector<Stretch>& stretches, double value) {
    for (const Stretch& stretch : stretches) {
      if (value < stretch.low || value > stretch.high) continue;
      ++orbits;
      (stretch.index > 0 ? positive : negative) += std::abs(stretch.index);
      undecided = undecided || stretch.index == 0;
    }
  }

  // With images that are not counted, only the signs that occur can be judged.
  [[nodiscard]] bool sums_to_one(bool paired) const {
    if (undecided || positive - negative == 1) return true;
    return paired && positive > 0 && negative > 0;
  }
};

// The greatest log10_p that the study gives to the section's switches.
double sharpest(const Study& study, int smoothing, double own) {
  if (study.robustness) own = std::max(own, kVerdict.sharp);
  for (const auto& window : {std::optional(study.vary), study.loci}) {
    if (window && window->parameter == smoothing) own = std::max(own, window->high);
  }
  for (const Axis& axis : study.sections) {
    if (axis.parameter == smoothing) own = std::max(own, std::ranges::max(axis.values));
  }
  return own;
}

// The greatest gap of a switch over the branches, and the least motion that is not rest.
LayerScale scale_of(const std::vector<RegisteredCurve>& branches, std::size_t k) {
  LayerScale scale;
  for (const RegisteredCurve& entry : branches) {
    if (k >= entry.summary.layers.size()) continue;
    const auto [gap, motion] = entry.summary.layers[k];
    scale.gap = std::max(scale.gap, gap);
    if (motion > 0 && (scale.motion == 0 || motion < scale.motion)) scale.motion = motion;
  }
  return scale;
}

}  // namespace

std::vector<Lack> lacks_of(const std::vector<RegisteredCurve>& branches, const Window& vary,
                           bool paired) {
  std::vector<Stretch> stretches;
  std::vector<double> ends = {vary.low, vary.high};
  for (const RegisteredCurve& entry : branches) {
    for (const Stretch& stretch : entry.summary.stretches) {
      stretches.push_back(stretch);
      ends.insert(ends.end(), {stretch.low, stretch.high});
    }
  }
  std::ranges::sort(ends);

  // Beyond a branch point the sum lacks the side branches, which need not have been asked for, and
  // which may come in images under a symmetry that nobody has told of.
  const bool forks = has_branch_point(branches);
  bool somewhere_whole = false;
  std::vector<Lack> lacks;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    Lack part{ends[k - 1], ends[k]};
    if (part.high - part.low < kAudit.narrowest_gap * (vary.high - vary.low)) continue;
    const Count count(stretches, part.middle());
    part.empty = count.orbits == 0;
    if (count.sums_to_one(paired || forks)) {
      somewhere_whole = true;
    } else if (!lacks.empty() && lacks.back().high == part.low &&
               lacks.back().empty == part.empty) {
      lacks.back().high = part.high;
    } else {
      lacks.push_back(part);
    }
  }
  if (forks && somewhere_whole) std::erase_if(lacks, [](const Lack& lack) { return !lack.empty; });
  std::ranges::stable_sort(lacks, {}, [](const Lack& lack) { return lack.low - lack.high; });
  return lacks;
}

bool joins_a_listed_point(const std::vector<RegisteredCurve>& branches,
                          const LocatedPoint& junction, double within) {
  bool joined = has_located_point(branches, Role::special, junction, within);
  // Under a symmetry that graze does not know of, the point listed may be an image.
  for_each_located_point(branches, [&](const RegisteredCurve& entry, int k) {
    const LocatedPoint& listed = entry.summary.located[k];
    joined = joined || (listed.is_special() && listed.kind == PointKind::branch_point &&
                        continuation::is_same_point({listed.fingerprint.coordinates, {}},
                                                    {junction.fingerprint.coordinates, {}}));
  });
  return joined;
}

std::vector<LocatedPoint> loose_junctions(const std::vector<RegisteredCurve>& branches) {
  std::vector<LocatedPoint> loose;
  for_each_located_point(branches, [&](const RegisteredCurve& entry, int k) {
    const LocatedPoint& point = entry.summary.located[k];
    if (!entry.summary.has_curves || point.role != Role::junction) return;
    if (!joins_a_listed_point(branches, point, kAudit.junction)) loose.push_back(point);
  });
  return loose;
}

std::vector<std::vector<OrbitIndex>> repeated_points(const std::vector<RegisteredCurve>& branches) {
  std::vector<std::vector<OrbitIndex>> repeated(branches.size());
  std::vector<const LocatedPoint*> seen;
  for_each_located_point(branches, [&](const RegisteredCurve& entry, int k) {
    const LocatedPoint& point = entry.summary.located[k];
    if (!entry.summary.has_curves || !point.is_special() || point.kind != PointKind::branch_point)
      return;
    if (std::ranges::any_of(
            seen, [&](const LocatedPoint* other) { return other->coincides_with(point); })) {
      repeated[&entry - branches.data()].push_back(point.orbit);
    }
    seen.push_back(&point);
  });
  return repeated;
}

std::optional<std::string> thick_smoothing(const std::vector<RegisteredCurve>& branches,
                                           const Study& study,
                                           const std::vector<double>& parameters) {
  const model::Model& model = *study.model;
  const std::optional<int> smoothing = model.smoothing_parameter();
  // A study of the smoothing itself is judged where that is sharpest.
  if (!smoothing || model.is_exact(parameters)) return std::nullopt;
  const double own = *smoothing == study.vary.parameter ? study.vary.high : parameters[*smoothing];
  const double sharpening = std::pow(10, sharpest(study, *smoothing, own) - own);
  const double p = std::pow(10, own);

  std::vector<std::string> clauses;
  double size = 0;
  for (std::size_t k = 0; k < model.switches.size(); ++k) {
    if (model.switches[k].is_barrier()) continue;
    const LayerScale scale = scale_of(branches, k);
    const bool has_gap = scale.gap > kAudit.no_gap * scale.motion;
    const double widths = has_gap ? scale.gap : scale.motion;
    if (widths == 0 || widths * sharpening >= kAudit.thin ||
        widths >= kAudit.share_of_sharpness * p)
      continue;
    size = widths / p;
    clauses.push_back(fmt::format("the {} of {:.2g} in {}", has_gap ? "gap" : "motion", size,
                                  model::to_text(model.switches[k].surface, model)));
  }
  if (clauses.empty()) return std::nullopt;
  return fmt::format(
      "Switches are smoothed over a width of {0:.2g}, which is not thin beside {1}, so the results "
      "are not those of the model as it is written. Write `log10_p: inf` for exact switches, or "
      "scale each by its size: sign(g) becomes sign(g/{2:.2g}), and likewise `step`; max(g, 0) "
      "becomes {2:.2g}*max(g/{2:.2g}, 0), and likewise `min` and `abs`.",
      1 / p, fmt::join(clauses, ", or "), size);
}

}  // namespace graze::study
