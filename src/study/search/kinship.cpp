#include "study/search/kinship.hpp"

#include "continuation/start/branch.hpp"
#include "study/ranges.hpp"

namespace graze::study {
namespace {

using continuation::CurvePoint;
using continuation::Path;
using continuation::PointKind;

// Where equal parts fold together, branches cross at what is listed as a fold.
bool is_fork(const Path& path, const CurvePoint& point) {
  return path.is_junction(point) || point.special == PointKind::branch_point ||
         (point.special && std::ranges::count_if(point.multipliers, [](auto z) {
                             return std::abs(z - 1.0) < kAudit.critical;
                           }) > 1);
}

// The depth of a listed branch with a special point there, or with an image of a branch point.
std::optional<int> depth_at(const CurvePoint& fork,
                            const std::vector<const CurveSummary*>& listed) {
  for (const CurveSummary* finding : listed) {
    for (const LocatedPoint& point : finding->located) {
      const bool image = point.kind == PointKind::branch_point &&
                         continuation::is_same_point({point.fingerprint.coordinates, {}},
                                                     {fork.fingerprint.coordinates, {}});
      if (point.is_special() && is_bifurcation(point.kind) && !changes_events(point.kind) &&
          point.inside &&
          (image || distance_to_chord(point.fingerprint, fork.fingerprint, fork.fingerprint) <
                        kAudit.junction))
        return finding->depth;
    }
  }
  return std::nullopt;
}

// The depth that the branch would have, if it descends from a listed one in so many generations.
// NOLINTNEXTLINE(misc-no-recursion): once for each generation
std::optional<int> depth_of(continuation::Engine& engine, const Path& path,
                            const std::vector<const CurveSummary*>& listed, int generations) {
  std::vector<const CurvePoint*> junctions;
  for (const CurvePoint& point : path.points) {
    if (!point.located || !path.contains(point) || !is_fork(path, point)) continue;
    if (const std::optional<int> depth = depth_at(point, listed)) return *depth + 1;
    if (path.is_junction(point) && generations > 1) junctions.push_back(&point);
  }
  for (const CurvePoint* junction : junctions) {
    const std::optional<Path> parent =
        trace_parent(engine, path.ranges[0], junction->orbit.value());
    if (const auto depth =
            parent ? depth_of(engine, *parent, listed, generations - 1) : std::nullopt)
      return *depth + 1;
  }
  return std::nullopt;
}

}  // namespace

bool is_left_to_follow(continuation::Engine& engine, const Study& study, const Path& branch,
                       const std::vector<const CurveSummary*>& listed) {
  return depth_of(engine, branch, listed, kAttractors.generations_to_parent).value_or(0) >
         study.switch_depth;
}

bool turns_undeclared(const model::Model& model, const simulation::Motion& motion) {
  for (int c = 0; c < std::ssize(motion.turns); ++c) {
    if (motion.turns[c] != 0 && !model.is_angle(c)) return true;
  }
  return false;
}

}  // namespace graze::study
