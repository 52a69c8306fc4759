#include "study/tasks/recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace graze::study {

using continuation::Curve;
using continuation::CurveKind;
using continuation::EndReason;
using continuation::Path;
using continuation::Station;

namespace {

std::vector<Path> pieces_of(Path path) {
  if (path.stations.empty()) return {std::move(path)};
  return pieces_within_windows(std::move(path));
}

}  // namespace

int Recorder::keep(const orbit::Orbit& orbit) {
  outcome_.seeds.push_back(orbit);
  return static_cast<int>(outcome_.seeds.size()) - 1;
}

void Recorder::open(const Path& path, const Slot& slot, int depth) {
  const bool on_section = path.kind == CurveKind::branch && listed_;
  outcome_.findings.push_back({on_section ? slot.section : kNoSection, {}, {}});
  outcome_.digest.traces.push_back(
      {path.kind, slot.index, depth, path.span, false, path.closed(), {}, {}, {}});
}

void Recorder::add_doubts(const Curve& curve, const Path& piece) {
  std::vector<std::string>& doubts = outcome_.digest.traces.back().doubts;
  if (curve.kind == CurveKind::branch && outcome_.findings.back().section == kNoSection) {
    for (const continuation::CurveEnd& end : curve.ends) {
      if (!end.early() || (&end != curve.ends.data() && curve.size() == 0)) continue;
      const int second =
          study_.loci ? study_.loci->parameter : study_.model->smoothing_parameter().value_or(0);
      doubts.push_back(fmt::format(
          "Loci may be missing: the scouting section at {} = {} ended early {}",
          study_.model->parameters[second].name, curve.parameters[second], end.message));
    }
    return;
  }
  for (const continuation::SpecialPoint& point : curve.special) {
    double size = 0;
    for (const continuation::Range& range : piece.ranges) {
      if (range.parameter >= std::ssize(point.orbit.parameters)) continue;
      size = std::max(
          {size, std::abs(point.orbit.parameters[range.parameter]), range.high - range.low});
    }
    if (point.error <= 10 * study_.tolerance * size) continue;
    doubts.push_back(fmt::format(
        "The {} at {} is located only to {:.1e}, which misses the tolerance.", name(point.kind),
        describe_position(*study_.model, piece.ranges, point.orbit.parameters), point.error));
  }
}

void Recorder::add_piece(Path piece, int depth) {
  Finding& finding = outcome_.findings.back();
  Trace& trace = outcome_.digest.traces.back();
  trace.has_curves = true;
  int specials = 0;
  const std::size_t count = piece.stations.size() - (piece.closed() ? 1 : 0);
  for (std::size_t k = 0; k < count; ++k) {
    Station& station = piece.stations[k];
    if (!station.landmark) continue;
    Landmark& landmark =
        trace.landmarks.emplace_back(Landmark{.orbit = {}, .fingerprint = station.fingerprint});
    const bool at_junction = (k == 0 && piece.ends[0].reason == EndReason::junction) ||
                             (k + 1 == count && piece.ends[1].reason == EndReason::junction);
    if (at_junction && piece.kind == CurveKind::branch) {
      station.special.reset();
      landmark.role = Landmark::Role::junction;
      landmark.orbit.index = keep(station.orbit.value());
    } else if (station.special) {
      landmark.role = Landmark::Role::special;
      landmark.kind = *station.special;
      landmark.orbit = {static_cast<int>(finding.curves.size()), specials++};
    }
  }
  Path outline{piece.kind, piece.span, piece.ranges, {}, {}, {}};
  finding.curves.push_back(to_curve(*study_.model, std::move(piece), study_.all_orbits));
  finding.curves.back().depth = depth;
  add_doubts(finding.curves.back(), outline);
}

void Recorder::add_outside(const Path& path) {
  for (const Station& station : path.stations) {
    if (!station.landmark || path.contains(station)) continue;
    Landmark landmark{.inside = false, .orbit = {}, .fingerprint = station.fingerprint};
    if (station.special) {
      landmark.role = Landmark::Role::special;
      landmark.kind = *station.special;
      landmark.orbit.index = keep(station.orbit.value());
    }
    outcome_.digest.traces.back().landmarks.push_back(std::move(landmark));
  }
}

void Recorder::add_branch(Path path, const Slot& slot, int depth) {
  std::vector<Path> one;
  one.push_back(std::move(path));
  add_side_branches(std::move(one), slot, depth);
}

void Recorder::add_side_branches(std::vector<Path> paths, const Slot& slot, int depth) {
  std::vector<Path> at_junction;
  std::vector<Path> apart;
  for (Path& path : paths) {
    if (std::any_of(path.stations.begin(), path.stations.end(), [&](const Station& station) {
          return station.special && !path.contains(station);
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
  for (std::size_t k = 0; k < path.stations.size() && path.kind != CurveKind::cusp_locus; ++k) {
    const Station& station = path.stations[k];
    const auto rise = [&](std::size_t to) {
      return path.stations[to].coordinates[second] - path.stations[to - 1].coordinates[second];
    };
    const bool between = k > 0 && k + 1 < path.stations.size();
    const bool turn = station.special || (station.landmark && between && rise(k) * rise(k + 1) < 0);
    outcome_.digest.traces.back().waypoints.push_back(
        {station.coordinates[second - 1], station.coordinates[second], station.amplitude,
         station.arclength, path.contains(station), turn, keep(station.orbit.value()),
         station.fingerprint});
  }
  for (Path& piece : pieces_of(std::move(path))) add_piece(std::move(piece), depth);
}

void Recorder::add_leads(const std::vector<orbit::Orbit>& folds, const continuation::Range& vary,
                         const Slot& slot) {
  open({}, slot, 0);
  for (const orbit::Orbit& fold : folds) {
    outcome_.digest.traces.back().landmarks.push_back(
        {.role = Landmark::Role::junction,
         .orbit = {OrbitIndex::kSeeds, keep(fold)},
         .fingerprint = continuation::fingerprint_of(*study_.model, fold, {vary})});
  }
}

void Recorder::add_verdicts(std::vector<Verdict> verdicts) {
  outcome_.findings.push_back({kNoSection, {}, std::move(verdicts)});
  outcome_.digest.traces.emplace_back();
}

}  // namespace graze::study
