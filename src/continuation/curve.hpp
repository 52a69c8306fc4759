// A computed curve of periodic orbits.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "orbit/mesh/outputs.hpp"

namespace graze::continuation {

// Results store the numbers of these enumerations: add to their ends only.

/// What holds along a curve.
enum class CurveKind : std::uint8_t {
  branch,  ///< Periodic orbits in one parameter.
  fold_locus,
  period_doubling_locus,
  branch_point_locus,
  torus_locus,
  grazing_locus,
  cusp_locus,  ///< In three parameters.
  peak_locus,
  sticking_locus,
};
inline constexpr std::array<std::string_view, 9> kCurveKindNames = {"branch",
                                                                    "fold_locus",
                                                                    "period_doubling_locus",
                                                                    "branch_point_locus",
                                                                    "torus_locus",
                                                                    "grazing_locus",
                                                                    "cusp_locus",
                                                                    "peak_locus",
                                                                    "sticking_locus"};

enum class PointKind : std::uint8_t {
  fold,
  period_doubling,
  branch_point,
  torus,
  grazing,
  cusp,
  isola_centre,
  transcritical,
  mark,      ///< No bifurcation: a value of the varied parameter that the study asked for.
  peak,      ///< No bifurcation either: a maximum of an output along a branch.
  sticking,  ///< The orbit gains or loses a phase in which a surface holds it.
};
inline constexpr std::array<std::string_view, 11> kPointKindNames = {
    "fold",         "period_doubling", "branch_point", "torus", "grazing", "cusp",
    "isola_centre", "transcritical",   "mark",         "peak",  "sticking"};

inline bool is_bifurcation(PointKind kind) {
  return kind != PointKind::mark && kind != PointKind::peak;
}

/// Whether the orbit's events change at such a point, so that its multipliers may jump.
inline bool changes_events(PointKind kind) {
  return kind == PointKind::grazing || kind == PointKind::sticking;
}

/// Why a curve stops.
enum class EndReason : std::uint8_t {
  window,    ///< It reached an edge of the study's ranges.
  closed,    ///< It returned to its start.
  junction,  ///< It ends on a curve of another kind, as a doubled branch does on its parent.
  no_start,
  no_convergence,
  step_limit,
  mesh_limit,
  unbounded,
  sliding,
  internal_error,
  chatter,        ///< Beyond it, impacts follow one another without end.
  discontinuity,  ///< The model's law has no motion near the last orbit.
};
inline bool is_early(EndReason reason) {
  return reason >= EndReason::no_start && reason != EndReason::chatter;
}
inline constexpr std::array<std::string_view, 12> kEndReasonNames = {
    "window",     "closed",    "junction", "no_start",       "no_convergence", "step_limit",
    "mesh_limit", "unbounded", "sliding",  "internal_error", "chatter",        "discontinuity"};

inline std::string_view name(CurveKind kind) { return kCurveKindNames.at(std::size_t(kind)); }
inline std::string_view name(PointKind kind) { return kPointKindNames.at(std::size_t(kind)); }
inline std::string_view name(EndReason reason) { return kEndReasonNames.at(std::size_t(reason)); }

struct CurveEnd {
  EndReason reason = EndReason::window;
  std::string message;  ///< For an early end or chatter: where, why and what to try.

  [[nodiscard]] bool early() const { return is_early(reason); }
};

struct SpecialPoint {
  PointKind kind = PointKind::fold;
  int point = 0;     ///< Its place among the curve's points.
  double error = 0;  ///< Estimated error of the located parameters.
  orbit::Orbit orbit;
  double reduction_error = 0;  ///< The part of `error` that lacking modes make. It is not stored.
};

struct Curve {
  CurveKind kind = CurveKind::branch;
  orbit::Span span;
  int depth = 0;                   ///< How many branch switches led here.
  std::vector<double> parameters;  ///< All the model's; the free ones as at some point of it.
  std::vector<int> free;           ///< The one, two or three parameters that change along it.
  std::array<CurveEnd, 2> ends;    ///< Before the first point, and after the last.

  // A row for each point, in order along the curve. A closed curve's last point repeats its first.
  // A curve that could not be started has none.
  std::vector<double> coordinates;                ///< [point * free.size() + k]
  std::vector<double> outputs;                    ///< [point * output_count() + k]
  std::vector<std::complex<double>> multipliers;  ///< [point * states + k], largest first.
  std::vector<std::uint8_t> stable;               ///< 0 at a bifurcation and along its locus.
  std::vector<orbit::Orbit> orbits;               ///< Empty unless all orbits were asked for.

  std::vector<SpecialPoint> special;

  [[nodiscard]] int size() const { return static_cast<int>(stable.size()); }
  [[nodiscard]] int output_count() const {
    return size() == 0 ? 0 : static_cast<int>(outputs.size()) / size();
  }
  [[nodiscard]] std::span<const double> outputs_at(int point) const {
    return std::span(outputs).subspan(point * output_count(), output_count());
  }
  [[nodiscard]] double amplitude(int point) const { return outputs_at(point)[orbit::kAmplitude]; }
  [[nodiscard]] bool closed() const { return ends[0].reason == EndReason::closed; }

  [[nodiscard]] bool ended_early() const { return ends[0].early() || ends[1].early(); }
};

}  // namespace graze::continuation
