// A curve as it is traced: in and out of the study's windows, and with what is needed to compare it
// with others. Its pieces within the windows become the result's curves.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "continuation/curve.hpp"
#include "continuation/fingerprint.hpp"
#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

struct CurvePoint {
  std::array<double, 4> coordinates{};  ///< One for each of the path's ranges.
  orbit::Outputs outputs;
  orbit::Multipliers multipliers;  ///< Floquet's.
  double arclength = 0;            ///< Of the motion, from the seed.
  std::optional<PointKind> special;
  double error = 0;
  double reduction_error = 0;  ///< Besides that.
  int sense = 0;  ///< Of a located point: 1 where its test function or parameter rises, and -1
                  ///< where it falls.
  /// A junction: a pitchfork, met along the side branch, which would go on as its own mirror image;
  /// or the turn of a curve that `ends_at_turns`.
  bool ends_curve = false;
  bool corner_peak = false;    ///< A grazing point at which the branch's corner is a peak too.
  bool also_sticking = false;  ///< A grazing point at which the orbit gains a phase of sticking.
  /// Whether it was located, as a special point or an edge is, so that another pass finds the same.
  bool located = false;
  Fingerprint fingerprint;            ///< For located points, and all along a locus.
  std::optional<orbit::Orbit> orbit;  ///< Likewise, and wherever the settings ask for it.
  simulation::States states;          ///< At the phases 0 and pi, if they ask for those.
};

struct Path {
  CurveKind kind = CurveKind::branch;
  orbit::Span span;
  std::vector<Range> ranges;
  std::vector<double> parameters;  ///< The model's, at the seed.
  std::vector<CurvePoint> points;
  std::array<CurveEnd, 2> ends;

  [[nodiscard]] bool closed() const { return ends[0].reason == EndReason::closed; }
  [[nodiscard]] bool contains(const CurvePoint& curve_point) const;
  [[nodiscard]] bool enters_windows() const;
  /// Whether the path ends on another at this one of its own points.
  [[nodiscard]] bool is_junction(const CurvePoint& curve_point) const;
};

CurvePoint make_curve_point(const CurveSolver& solver, const Solution& point, bool located);

/// A curve without points, which says why it has none.
Path failed_path(const model::Model& model, CurveKind kind, std::vector<Range> ranges,
                 std::vector<double> parameters, EndReason reason, const std::string& detail = {});

/// Of an orbit on a curve with these ranges.
Fingerprint fingerprint_of(const model::Model& model, const orbit::Orbit& orbit,
                           const std::vector<Range>& ranges);

/// Whether two located points are one.
bool is_same_located_point(const CurvePoint& a, const CurvePoint& b);

/// The parts of a path within its windows, in order, each running from the lower value of the
/// leading parameter where it can.
std::vector<Path> pieces_within_windows(Path path);

/// `keep_orbits` is whether every point's orbit is wanted.
Curve to_curve(const model::Model& model, Path piece, bool keep_orbits);

/// Such as "Omega = 1.25, I = 0.2".
std::string describe_position(const model::Model& model, const std::vector<Range>& ranges,
                              const std::vector<double>& parameters);

}  // namespace graze::continuation
