#include "study/tasks/robustness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "study/controls.hpp"
#include "study/ranges.hpp"
#include "study/tasks/section.hpp"

namespace graze::study {
namespace {

using continuation::CurvePoint;
using continuation::Fingerprint;
using continuation::PointKind;

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// One fold, from its softest smoothing to its sharpest.
struct Arc {
  std::vector<const LocusPoint*> points;
  const std::vector<orbit::Orbit>* seeds = nullptr;
  const CurvePoint* limit = nullptr;

  [[nodiscard]] const LocusPoint& top() const { return *points.back(); }
};

std::vector<Arc> arcs_of(const std::vector<FoldLocus>& loci) {
  std::vector<Arc> arcs;
  for (const FoldLocus& locus : loci) {
    arcs.push_back({{}, locus.seeds});
    for (const LocusPoint& point : locus.summary->locus_points) {
      arcs.back().points.push_back(&point);
      if (point.turn) arcs.push_back({{&point}, locus.seeds});
    }
  }
  std::erase_if(arcs, [](const Arc& arc) {
    return arc.points.size() < 2 || std::none_of(arc.points.begin(), arc.points.end(),
                                                 [](const LocusPoint* p) { return p->inside; });
  });
  for (Arc& arc : arcs) {
    if (arc.points.front()->second > arc.top().second)
      std::reverse(arc.points.begin(), arc.points.end());
  }
  return arcs;
}

double separation(const CurvePoint& exact, const LocusPoint& point) {
  return distance_to_chord(exact.fingerprint, point.fingerprint, point.fingerprint);
}

bool is_corner(const CurvePoint& point) { return point.special && changes_events(*point.special); }

// The unsmoothed section's folds and corners, in and out of the window. An arc that is near
// none of them may lie on an isola, which is then traced from the arc's own orbit.
std::vector<CurvePoint> unsmoothed_limits(continuation::Engine& engine, const Study& study,
                                          const Task& task, const std::vector<Arc*>& open) {
  std::vector<CurvePoint> limits;
  const auto collect = [&](const continuation::Path& path) {
    for (const CurvePoint& curve_point : path.points) {
      const bool known = std::any_of(limits.begin(), limits.end(), [&](const CurvePoint& other) {
        return is_same_located_point(other, curve_point);
      });
      if (!known && (curve_point.special == PointKind::fold || is_corner(curve_point)))
        limits.push_back(curve_point);
    }
  };
  std::vector<double> parameters = task.parameters;
  parameters[task.second.parameter] = model::kInfinity;
  for (const auto& path : explore_section(engine, study, parameters)) collect(path);

  const continuation::Range vary = with_margins(*study.model, study.vary);
  for (const Arc* arc : open) {
    const auto is_near = [&](const CurvePoint& limit) {
      return separation(limit, arc->top()) < kVerdict.near_limit;
    };
    if (std::any_of(limits.begin(), limits.end(), is_near)) continue;
    const auto seed = unsmoothed_orbit(engine, vary, (*arc->seeds)[arc->top().seed]);
    if (const auto path = seed ? trace_branch(engine, vary, *seed) : std::nullopt) collect(*path);
  }
  return limits;
}

// Smoothing cannot remove a fold of the unsmoothed system, so each of those takes its nearest arc.
// Every other arc takes the nearest corner.
void assign_limits(const std::vector<Arc*>& open, const std::vector<CurvePoint>& limits) {
  const auto nearest = [&](const Arc& arc, bool corner) {
    const CurvePoint* best = nullptr;
    for (const CurvePoint& limit : limits) {
      if (is_corner(limit) != corner) continue;
      if (best == nullptr || separation(limit, arc.top()) < separation(*best, arc.top()))
        best = &limit;
    }
    return best;
  };
  for (Arc* arc : open) {
    const CurvePoint* fold = nearest(*arc, false);
    const CurvePoint* grazing = nearest(*arc, true);
    const bool is_closest =
        fold != nullptr && std::none_of(open.begin(), open.end(), [&](const Arc* other) {
          return separation(*fold, other->top()) < separation(*fold, arc->top());
        });
    const bool is_plausible =
        is_closest &&
        (grazing == nullptr || separation(*fold, arc->top()) <
                                   std::max(kVerdict.near_limit, separation(*grazing, arc->top())));
    arc->limit = is_plausible ? fold : grazing;
  }
}

// The distance to the limit falls about as a power of p, so its logarithm is interpolated.
double settling_point(const Arc& arc, double limit, double tolerance) {
  for (auto k = arc.points.size() - 1; k > 0; --k) {
    const LocusPoint& sharper = *arc.points[k];
    const LocusPoint& softer = *arc.points[k - 1];
    const double outer = std::abs(softer.first - limit);
    if (outer <= tolerance) continue;
    const double inner = std::max(std::abs(sharper.first - limit), 1e-3 * tolerance);
    return std::lerp(softer.second, sharper.second,
                     std::log(outer / tolerance) / std::log(outer / inner));
  }
  return arc.points.front()->second;
}

// Empty if the arc's limit stands.
std::string objection(const Arc& arc, const std::vector<Arc*>& open, const Task& task,
                      double tolerance) {
  const LocusPoint& top = arc.top();
  if (top.second < task.second.high)
    return fmt::format("its locus ends at log10_p = {:.6g}", top.second);
  if (arc.limit == nullptr)
    return "the unsmoothed system has no fold, grazing or sticking point that it could tend to";
  const double distance = std::abs(top.first - arc.limit->coordinates[0]);
  if (distance > tolerance) {
    return fmt::format(
        "at log10_p = {:.6g} it is still {:.2g} from the {} of the unsmoothed system that it may "
        "tend to; extend the range of log10_p",
        top.second, distance, name(*arc.limit->special));
  }
  if (std::any_of(open.begin(), open.end(),
                  [&](const Arc* other) { return other != &arc && other->limit == arc.limit; })) {
    return "it and another fold are near the same grazing point, and may yet vanish together; "
           "extend the range of log10_p";
  }
  const auto earlier = std::find_if(
      arc.points.rbegin(), arc.points.rend() - 1,
      [&](const LocusPoint* point) { return point->second <= top.second - kVerdict.look_back; });
  const double now = separation(*arc.limit, top);
  if (now > kVerdict.arrived && now > kVerdict.closing * separation(*arc.limit, **earlier)) {
    return "it is not closing in on any point of the unsmoothed system; extend the range of "
           "log10_p";
  }
  return {};
}

// The fold on the softest section that it is on, or else at the softest smoothing.
Verdict describe(const Arc& arc, const Task& task) {
  Verdict verdict{Fate::undecided, kNoSection, {}, {}, kNaN, kNaN, kNaN, {}};
  const LocusPoint* shown = *std::find_if(arc.points.begin(), arc.points.end(),
                                          [](const LocusPoint* p) { return p->inside; });
  for (auto point = arc.points.rbegin(); point != arc.points.rend(); ++point) {
    for (const Slot& slot : task.marks) {
      if (slot.value != (*point)->second || !(*point)->inside) continue;
      shown = *point;
      verdict.section = slot.section;
    }
  }
  verdict.parameters = (*arc.seeds)[shown->seed].parameters;
  verdict.outputs = shown->outputs;
  return verdict;
}

}  // namespace

std::vector<Verdict> judge_folds(continuation::Engine& engine, const Study& study, const Task& task,
                                 const std::vector<FoldLocus>& loci) {
  const double tolerance = study.robustness.value().tolerance;
  std::vector<Arc> arcs = arcs_of(loci);
  std::vector<Arc*> open;
  for (Arc& arc : arcs) {
    if (!arc.top().turn && arc.top().second == task.second.high) open.push_back(&arc);
  }
  std::vector<CurvePoint> limits;
  std::string failure;
  try {
    if (!open.empty()) limits = unsmoothed_limits(engine, study, task, open);
  } catch (const std::runtime_error& error) {
    failure = fmt::format("the unsmoothed section could not be computed: {}", error.what());
  }
  assign_limits(open, limits);

  std::vector<Verdict> verdicts;
  for (const Arc& arc : arcs) {
    Verdict& verdict = verdicts.emplace_back(describe(arc, task));
    if (arc.top().turn) {
      verdict.fate = Fate::induced;
      verdict.limit = arc.top().first;
      verdict.settled_log10_p = arc.top().second;
    } else {
      verdict.reason = failure.empty() ? objection(arc, open, task, tolerance) : failure;
      if (!verdict.reason.empty()) continue;
      verdict.fate = arc.limit->special == PointKind::fold ? Fate::robust : Fate::grazing;
      verdict.limit = arc.limit->coordinates[0];
      verdict.settled_log10_p = settling_point(arc, verdict.limit, tolerance);
    }
    verdict.distance = std::abs(verdict.parameters[study.vary.parameter] - verdict.limit);
  }
  return verdicts;
}

}  // namespace graze::study
