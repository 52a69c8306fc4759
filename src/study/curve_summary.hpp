// What the planner knows of a traced curve: enough to compare it with others, and to name the
// orbits from which further curves start.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "continuation/curve.hpp"
#include "continuation/fingerprint.hpp"
#include "study/attractor.hpp"

namespace graze::study {

/// The same in every run of the same studies, on any number of ranks.
struct TaskId {
  std::int32_t study = 0;
  std::int32_t group = 0;  ///< Sections that share their loci form a group.
  std::int32_t round = 0;
  std::int32_t index = 0;

  auto operator<=>(const TaskId&) const = default;
};

/// Where an orbit is kept within an outcome: as a special point of one of its finding's curves, or
/// else among the outcome's own seeds.
struct OrbitIndex {
  static constexpr int kSeeds = -1;
  int curve = kSeeds;
  int index = 0;
};

struct LocatedPoint {
  enum class Role : std::uint8_t {
    special,
    /// Where a side branch or an outer seed meets a branch, which lists the special point; or
    /// where a torus locus ends on a locus of another kind.
    junction,
    other,  ///< An edge of a window, or a turn without a name. It keeps no orbit.
  };
  Role role = Role::other;
  /// If special, or a junction at grazing or of loci.
  continuation::PointKind kind = continuation::PointKind::fold;
  bool inside = true;  ///< The windows.
  OrbitIndex orbit;
  continuation::Fingerprint fingerprint;

  [[nodiscard]] bool is_special() const { return role == Role::special; }
  [[nodiscard]] bool coincides_with(const LocatedPoint& other) const {
    return role == other.role && (!is_special() || kind == other.kind) &&
           is_same_point(fingerprint, other.fingerprint);
  }
};

/// A point of a locus. Between two of them the second parameter is monotonic.
struct LocusPoint {
  double first = 0;
  double second = 0;
  orbit::Outputs outputs;
  double arclength = 0;
  bool inside = true;
  bool turn = false;  ///< The second parameter turns here.
  int seed = 0;       ///< Its orbit, among the outcome's seeds.
  continuation::Fingerprint fingerprint;
};

/// A part of a branch of one period along which the varied parameter is monotonic.
struct Stretch {
  double low = 0;
  double high = 0;
  /// The fixed-point index, sign det(I - P), of its orbits; twice that if each stands for a pair of
  /// mirror images.
  int index = 0;
};

/// The sizes of a smoothed switch's level, in which its layer is about 1 wide.
struct LayerScale {
  double gap = 0;  ///< At rest.
  /// Half its swing at the end of the branch where that is larger; but at most AuditControls::thin
  /// times that at the other end, unless the orbit is at rest there.
  double motion = 0;
};

/// Of one finding: a piece of a branch, the rest of that branch outside the window, or a locus.
struct CurveSummary {
  continuation::CurveKind kind = continuation::CurveKind::branch;
  int slot = 0;  ///< The section or scout that it lies in or started from, within its group.
  int depth = 0;
  orbit::Span span;
  bool has_curves = false;
  bool closed = false;
  std::vector<LocatedPoint> located;
  std::vector<LocusPoint> locus_points;
  std::vector<std::string> doubts;  ///< They count if this curve is kept.
  std::vector<Stretch> stretches = {};
  std::vector<LayerScale> layers = {};  ///< For each switch.
  std::vector<StableArc> arcs = {};
  bool ended_early = false;
  std::vector<double> chatter = {};  ///< The values of the varied parameter at which it ends so.
};

/// Whether both are the same curve, or overlap.
bool share_a_point(const CurveSummary& a, const CurveSummary& b);

}  // namespace graze::study
