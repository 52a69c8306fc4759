#include "continuation/events/path.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "continuation/early_end.hpp"
#include "continuation/systems/test_functions.hpp"
#include "expression/vector_math.hpp"

namespace graze::continuation {
namespace {

bool is_hidden(const model::Model& model, const Range& range) {
  return range.parameter >= std::ssize(model.parameters);
}

std::vector<double> features_of(const model::Model& model, const orbit::Orbit& orbit) {
  const int model_states = static_cast<int>(model.states.size());
  model::Buffer sines = orbit::node_phases(orbit);
  model::Buffer cosines(sines.size());
  const int count = static_cast<int>(sines.size());
  model::sines_and_cosines(sines.data(), sines.data(), cosines.data(), count);

  const Metric metric(orbit, model_states, 0);
  std::vector<double> features;
  for (int c = 0; c < model_states; ++c) {
    const double* field = orbit::field_of(orbit, c);
    const double* size = field;
    std::vector<double> sine;
    std::vector<double> chord;
    if (model.is_angle(c)) {
      for (const double angle : std::span(field, count)) {
        sine.push_back(std::sin(angle));
        chord.push_back(2 * std::sin(angle / 2));
      }
      field = sine.data();
      size = chord.data();
    }
    features.push_back(std::sqrt(metric.mean(size, size)));
    features.push_back(metric.mean(field, cosines.data()));
    features.push_back(metric.mean(field, sines.data()));
  }
  // A structure's modes follow from the motion of its points, and the high ones are mostly error.
  for (const std::vector<int>& group : model.kindred) {
    for (std::size_t k = 1; k < group.size(); ++k) std::fill_n(&features[3 * group[k]], 3, 0.0);
  }
  return features;
}

void orient(Path& piece) {
  const std::size_t leading = piece.ranges.size() - 1;
  if (piece.points.front().coordinates[leading] <= piece.points.back().coordinates[leading]) {
    return;
  }
  std::reverse(piece.points.begin(), piece.points.end());
  std::swap(piece.ends[0], piece.ends[1]);
}

}  // namespace

bool Path::contains(const CurvePoint& curve_point) const {
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    if (!ranges[k].wants(curve_point.coordinates[k])) return false;
  }
  return true;
}

bool Path::is_junction(const CurvePoint& curve_point) const {
  return (&curve_point == &points.front() && ends[0].reason == EndReason::junction) ||
         (&curve_point == &points.back() && ends[1].reason == EndReason::junction);
}

bool Path::enters_windows() const {
  return std::count_if(points.begin(), points.end(),
                       [&](const CurvePoint& curve_point) { return contains(curve_point); }) > 1;
}

CurvePoint make_curve_point(const CurveSolver& solver, const Solution& point, bool located) {
  const model::Model& model = solver.engine().model();
  CurvePoint curve_point;
  const bool comparable = located || solver.kind() != CurveKind::branch;
  // Any other point is never listed.
  curve_point.outputs = comparable || solver.wants(point)
                            ? solver.engine().outputs_of(point.orbit)
                            : orbit::Outputs{orbit::amplitude_of(model, point.orbit)};
  curve_point.multipliers = orbit::floquet_multipliers(point.multipliers, point.orbit.mesh.span,
                                                       solver.equations().model_states());
  curve_point.located = located;
  for (std::size_t k = 0; k < solver.ranges().size(); ++k) {
    curve_point.coordinates[k] = point.orbit.parameters[solver.free()[k]];
  }
  if (comparable) curve_point.fingerprint = fingerprint_of(model, point.orbit, solver.ranges());
  // An orbit at rest is computed as rounding errors, which must not count as its features.
  std::vector<double>& features = curve_point.fingerprint.features;
  for (std::size_t k = 0; k < features.size(); k += 3) {
    if (features[k] < kIdentity.at_rest * point.metric.scales[k / 3])
      std::fill_n(&features[k], 3, 0.0);
  }
  if (comparable || solver.engine().settings.keep_orbits)
    curve_point.orbit = plain(model, point.orbit);
  if (solver.engine().settings.keep_states) {
    for (const double phase : {0.0, std::numbers::pi})
      curve_point.states.push_back(orbit::state_at(point.orbit, phase));
    // The orbit of a located point also holds its null vector.
    for (std::vector<double>& state : curve_point.states) state.resize(model.states.size());
  }
  return curve_point;
}

Path failed_path(const model::Model& model, CurveKind kind, std::vector<Range> ranges,
                 std::vector<double> parameters, EndReason reason, const std::string& detail) {
  const CurveEnd end = early_end(reason, describe_position(model, ranges, parameters), detail);
  return {kind, {}, std::move(ranges), std::move(parameters), {}, {end, end}};
}

Fingerprint fingerprint_of(const model::Model& model, const orbit::Orbit& orbit,
                           const std::vector<Range>& ranges) {
  Fingerprint print{{}, features_of(model, orbit)};
  for (const Range& range : ranges) {
    if (is_hidden(model, range)) continue;
    print.coordinates.push_back(orbit.parameters[range.parameter] / (range.high - range.low));
  }
  return print;
}

bool is_same_located_point(const CurvePoint& a, const CurvePoint& b) {
  return a.located && b.located && a.special == b.special &&
         is_same_point(a.fingerprint, b.fingerprint);
}

std::vector<Path> pieces_within_windows(Path path) {
  std::vector<CurvePoint> points = std::move(path.points);
  path.points.clear();
  const auto inside = [&](const CurvePoint& curve_point) { return path.contains(curve_point); };
  if (path.closed() && !std::all_of(points.begin(), points.end(), inside)) {
    points.pop_back();
    std::rotate(points.begin(), std::find_if_not(points.begin(), points.end(), inside),
                points.end());
    path.ends = {};
  }

  std::vector<Path> pieces;
  for (auto first = std::find_if(points.begin(), points.end(), inside); first != points.end();) {
    const auto last = std::find_if_not(first, points.end(), inside);
    Path piece = path;
    if (first != points.begin()) piece.ends[0] = {};
    if (last != points.end()) piece.ends[1] = {};
    piece.points.assign(std::make_move_iterator(first), std::make_move_iterator(last));
    // One that only touches an edge is no piece.
    if (piece.points.size() > 1 || !piece.ends[0].message.empty() ||
        !piece.ends[1].message.empty()) {
      orient(piece);
      pieces.push_back(std::move(piece));
    }
    first = std::find_if(last, points.end(), inside);
  }
  return pieces;
}

Curve to_curve(const model::Model& model, Path piece, bool keep_orbits) {
  Curve curve;
  curve.kind = piece.kind;
  curve.span = piece.span;
  curve.parameters = std::move(piece.parameters);
  curve.ends = piece.ends;
  for (const Range& range : piece.ranges) {
    if (!is_hidden(model, range)) curve.free.push_back(range.parameter);
  }
  const auto hidden = std::ssize(piece.ranges) - std::ssize(curve.free);  // They come first.
  for (CurvePoint& curve_point : piece.points) {
    const bool repeats = curve.closed() && &curve_point == &piece.points.back();
    if (keep_orbits) curve.orbits.push_back(curve_point.orbit.value());
    if (curve_point.special && !repeats) {
      curve.special.push_back({*curve_point.special, curve.size(),
                               curve_point.error + curve_point.reduction_error,
                               curve_point.orbit.value(), curve_point.reduction_error});
      if (curve_point.also_sticking)
        curve.special.emplace_back(curve.special.back()).kind = PointKind::sticking;
      if (curve_point.corner_peak)
        curve.special.emplace_back(curve.special.back()).kind = PointKind::peak;
    }
    curve.coordinates.insert(curve.coordinates.end(), curve_point.coordinates.begin() + hidden,
                             curve_point.coordinates.begin() + std::ssize(piece.ranges));
    curve.outputs.insert(curve.outputs.end(), curve_point.outputs.begin(),
                         curve_point.outputs.end());
    curve.multipliers.insert(curve.multipliers.end(), curve_point.multipliers.begin(),
                             curve_point.multipliers.end());
    const bool critical = (piece.is_junction(curve_point) && piece.kind == CurveKind::branch) ||
                          is_bifurcation(curve_point.special.value_or(PointKind::mark)) ||
                          (piece.kind != CurveKind::branch && piece.kind != CurveKind::peak_locus);
    curve.stable.push_back(!critical && unstable_count(curve_point.multipliers) == 0 ? 1 : 0);
  }
  return curve;
}

std::string describe_position(const model::Model& model, const std::vector<Range>& ranges,
                              const std::vector<double>& parameters) {
  std::vector<std::string> parts;
  for (const Range& range : ranges) {
    if (is_hidden(model, range)) continue;
    parts.push_back(fmt::format("{} = {:.9g}", model.parameters[range.parameter].name,
                                parameters[range.parameter]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace graze::continuation
