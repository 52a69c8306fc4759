#include "study/tasks/recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "continuation/start/locus.hpp"
#include "study/audit/curve_audit.hpp"
#include "study/controls.hpp"
#include "study/tasks/level_peaks.hpp"
#include "study/tasks/mode_trial.hpp"

namespace graze::study {

using continuation::Curve;
using continuation::CurveKind;
using continuation::CurvePoint;
using continuation::EndReason;
using continuation::Path;

namespace {

std::vector<Path> pieces_of(Path path) {
  if (path.points.empty()) return {std::move(path)};
  return pieces_within_windows(std::move(path));
}

}  // namespace

int Recorder::keep(const orbit::Orbit& orbit) {
  outcome_.seeds.push_back(orbit);
  return static_cast<int>(outcome_.seeds.size()) - 1;
}

void Recorder::open(const Path& path, const Slot& slot, int depth) {
  const bool on_section = path.kind == CurveKind::branch && task_.listed;
  outcome_.findings.push_back({on_section ? slot.section : kNoSection, {}, {}});
  outcome_.digest.summaries.push_back(
      {path.kind, slot.index, depth, path.span, false, path.closed(), {}, {}, {}});
}

Recorder::Tally Recorder::tally() const {
  return {outcome_.findings.size(),
          outcome_.seeds.size(),
          outcome_.digest.targets.size(),
          outcome_.digest.bounded.size(),
          faults_,
          early_ends_,
          curves_};
}

void Recorder::go_back(const Tally& earlier) {
  outcome_.findings.resize(earlier.findings);
  outcome_.digest.summaries.resize(earlier.findings);
  outcome_.seeds.resize(earlier.seeds);
  outcome_.digest.targets.resize(earlier.targets);
  outcome_.digest.bounded.resize(earlier.bounded);
  faults_ = earlier.faults;
  early_ends_ = earlier.early_ends;
  curves_ = earlier.curves;
}

void Recorder::add_doubts(const Curve& curve, const std::vector<continuation::Range>& ranges,
                          std::span<const orbit::Orbit> orbits) {
  CurveSummary& summary = outcome_.digest.summaries.back();
  std::vector<std::string> found =
      audit_curve(study_, task_.second, engine_.field(curve.parameters), curve,
                  static_cast<int>(outcome_.findings.back().curves.size()) - 1, orbits, summary,
                  engine_.heartbeat);
  faults_ += static_cast<int>(found.size());
  ++curves_;
  for (const continuation::CurveEnd& end : curve.ends) {
    early_ends_ += end.early() ? 1 : 0;
    faults_ +=
        end.reason == EndReason::no_convergence || end.reason == EndReason::internal_error ? 1 : 0;
  }

  std::vector<std::string>& doubts = summary.doubts;
  if (curve.kind == CurveKind::branch && outcome_.findings.back().section == kNoSection) {
    const int second = task_.second.parameter;
    const std::string scout =
        fmt::format("Loci may be missing: the scouting section at {} = {}",
                    study_.model->parameters[second].name, curve.parameters[second]);
    for (const std::string& fault : found)
      doubts.push_back(fmt::format("{} has a fault. {}", scout, fault));
    for (const continuation::CurveEnd& end : curve.ends) {
      if (!end.early() || (&end != curve.ends.data() && curve.size() == 0)) continue;
      doubts.push_back(fmt::format("{} ended early {}", scout, end.message));
    }
    return;
  }
  std::ranges::move(found, std::back_inserter(doubts));
  for (const continuation::SpecialPoint& point : curve.special) {
    double size = 0;
    for (const continuation::Range& range : ranges) {
      if (range.parameter >= std::ssize(point.orbit.parameters)) continue;
      size = std::max(
          {size, std::abs(point.orbit.parameters[range.parameter]), range.high - range.low});
    }
    if (point.error - point.reduction_error <= kSearch.doubtful_error * study_.tolerance * size)
      continue;
    ++faults_;
    doubts.push_back(fmt::format(
        "The {} at {} is located only to {:.1e}, which misses the tolerance.", name(point.kind),
        describe_position(*study_.model, ranges, point.orbit.parameters), point.error));
  }
}

void Recorder::add_piece(Path piece, int depth) {
  Finding& finding = outcome_.findings.back();
  CurveSummary& summary = outcome_.digest.summaries.back();
  summary.has_curves = true;
  int specials = 0;
  const std::size_t count = piece.points.size() - (piece.closed() ? 1 : 0);
  for (std::size_t k = 0; k < count; ++k) {
    CurvePoint& curve_point = piece.points[k];
    if (!curve_point.located) continue;
    LocatedPoint& located = summary.located.emplace_back(
        LocatedPoint{.orbit = {}, .fingerprint = curve_point.fingerprint});
    if (piece.is_junction(curve_point) && piece.kind == CurveKind::branch) {
      if (changes_events(
              std::exchange(curve_point.special, {}).value_or(continuation::PointKind::fold)))
        located.kind = continuation::PointKind::grazing;
      located.role = LocatedPoint::Role::junction;
      located.orbit.index = keep(curve_point.orbit.value());
    } else if (curve_point.special) {
      located.role = LocatedPoint::Role::special;
      located.kind = *curve_point.special;
      located.orbit = {static_cast<int>(finding.curves.size()), specials++};
      // Their locus is that of the grazing point.
      specials += (curve_point.corner_peak ? 1 : 0) + (curve_point.also_sticking ? 1 : 0);
    } else if (piece.kind == CurveKind::branch &&
               piece.ranges[0].is_marked(curve_point.coordinates[0])) {
      curve_point.special = continuation::PointKind::mark;
      ++specials;
    }
  }
  const std::vector<continuation::Range> ranges = piece.ranges;
  std::vector<orbit::Orbit> ends;
  for (std::size_t k = 0; k < count; k += std::max<std::size_t>(count - 1, 1)) {
    if (piece.points[k].orbit && !piece.points[k].special) ends.push_back(*piece.points[k].orbit);
  }
  if (auto doubt = judge_modes(engine_, study_, piece)) summary.doubts.push_back(std::move(*doubt));
  finding.curves.push_back(to_curve(*study_.model, std::move(piece), study_.all_orbits));
  finding.curves.back().depth = depth;
  add_doubts(finding.curves.back(), ranges, ends);
}

void Recorder::add_outside(const Path& path) {
  for (const CurvePoint& curve_point : path.points) {
    if (!curve_point.located || path.contains(curve_point)) continue;
    LocatedPoint located{.inside = false, .orbit = {}, .fingerprint = curve_point.fingerprint};
    if (curve_point.special) {
      located.role = LocatedPoint::Role::special;
      located.kind = *curve_point.special;
      located.orbit.index = keep(curve_point.orbit.value());
    }
    outcome_.digest.summaries.back().located.push_back(std::move(located));
  }
}

void Recorder::add_branch(Path path, const Slot& slot, int depth) {
  std::vector<Path> one;
  one.push_back(std::move(path));
  add_branches(std::move(one), slot, depth);
}

void Recorder::add_branches(std::vector<Path> paths, const Slot& slot, int depth) {
  std::vector<Path> at_junction;
  std::vector<Path> apart;
  for (Path& path : paths) {
    drop_level_peaks(engine_, path);
    if (std::any_of(path.points.begin(), path.points.end(), [&](const CurvePoint& curve_point) {
          return curve_point.special && !path.contains(curve_point);
        })) {
      open(path, slot, depth);
      add_outside(path);
    }
    for (Path& piece : pieces_of(std::move(path))) {
      const bool joined = piece.ends[0].reason == EndReason::junction ||
                          piece.ends[1].reason == EndReason::junction;
      (joined ? at_junction : apart).push_back(std::move(piece));
    }
  }
  if (!at_junction.empty()) open(at_junction[0], slot, depth);
  for (Path& piece : at_junction) add_piece(std::move(piece), depth);
  for (Path& piece : apart) {
    open(piece, slot, depth);
    add_piece(std::move(piece), depth);
  }
}

void Recorder::add_locus(Path path, const Slot& slot, int depth) {
  open(path, slot, depth);
  add_outside(path);
  const std::size_t second = path.ranges.size() - 1;
  for (std::size_t k = 0; k < path.points.size() && path.kind != CurveKind::cusp_locus; ++k) {
    const CurvePoint& curve_point = path.points[k];
    const auto rise = [&](std::size_t to) {
      return path.points[to].coordinates[second] - path.points[to - 1].coordinates[second];
    };
    const bool between = k > 0 && k + 1 < path.points.size();
    const bool turn =
        curve_point.special || (curve_point.located && between && rise(k) * rise(k + 1) < 0);
    outcome_.digest.summaries.back().locus_points.push_back(
        {curve_point.coordinates[second - 1], curve_point.coordinates[second], curve_point.outputs,
         curve_point.arclength, path.contains(curve_point), turn, keep(curve_point.orbit.value()),
         curve_point.fingerprint});
    if (const auto kind = kind_at_resonance(engine_, path, curve_point)) {
      CurveSummary& summary = outcome_.digest.summaries.back();
      summary.located.push_back({LocatedPoint::Role::junction,
                                 *kind,
                                 path.contains(curve_point),
                                 {OrbitIndex::kSeeds, summary.locus_points.back().seed},
                                 curve_point.fingerprint});
    }
  }
  for (Path& piece : pieces_of(std::move(path))) add_piece(std::move(piece), depth);
}

void Recorder::add_outer_seeds(const std::vector<orbit::Orbit>& folds,
                               const continuation::Range& vary, const Slot& slot) {
  open({}, slot, 0);
  for (const orbit::Orbit& fold : folds) {
    outcome_.digest.summaries.back().located.push_back(
        {.role = LocatedPoint::Role::junction,
         .orbit = {OrbitIndex::kSeeds, keep(fold)},
         .fingerprint = continuation::fingerprint_of(*study_.model, fold, {vary})});
  }
}

void Recorder::add_verdicts(std::vector<Verdict> verdicts) {
  add_without_curves({kNoSection, {}, std::move(verdicts)});
}

void Recorder::add_report(SearchReport report, const Slot& slot) {
  add_without_curves({slot.section, {}, {}, report.attractors});
  outcome_.digest.report = std::move(report);
}

void Recorder::add_leads(const std::vector<Lead>& leads, const Slot& slot) {
  for (const Lead& lead : leads)
    outcome_.digest.leads.push_back({slot.index, lead.value, lead.state});
}

void Recorder::add_basins(BasinMap map, const Slot& slot) {
  add_without_curves({slot.section, {}, {}, {}, std::move(map)});
}

void Recorder::add_without_curves(Finding finding) {
  outcome_.findings.push_back(std::move(finding));
  outcome_.digest.summaries.emplace_back();
}

}  // namespace graze::study
