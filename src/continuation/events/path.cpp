#include "continuation/events/path.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "continuation/systems/test_functions.hpp"

namespace graze::continuation {
namespace {

bool is_hidden(const model::Model& model, const Range& range) {
  return range.parameter >= std::ssize(model.parameters);
}

void orient(Path& piece) {
  const std::size_t leading = piece.ranges.size() - 1;
  if (piece.stations.front().coordinates[leading] <= piece.stations.back().coordinates[leading]) {
    return;
  }
  std::reverse(piece.stations.begin(), piece.stations.end());
  std::swap(piece.ends[0], piece.ends[1]);
}

}  // namespace

bool Path::contains(const Station& station) const {
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    if (!ranges[k].wants(station.coordinates[k])) return false;
  }
  return true;
}

bool Path::enters_windows() const {
  return std::count_if(stations.begin(), stations.end(),
                       [&](const Station& station) { return contains(station); }) > 1;
}

Station make_station(const CurveSolver& solver, const Point& point, bool landmark) {
  const model::Model& model = solver.engine().model();
  Station station;
  station.amplitude = orbit::amplitude(point.orbit);
  station.multipliers = orbit::floquet_multipliers(point.multipliers, point.orbit.mesh.span);
  station.landmark = landmark;
  const bool comparable = landmark || solver.kind() != CurveKind::branch;
  for (std::size_t k = 0; k < solver.ranges().size(); ++k) {
    station.coordinates[k] = point.orbit.parameters[solver.free()[k]];
  }
  if (comparable) station.fingerprint = fingerprint_of(model, point.orbit, solver.ranges());
  // An orbit at rest is computed as rounding errors, which must not count as its features.
  std::vector<double>& features = station.fingerprint.features;
  for (std::size_t k = 0; k < features.size(); k += 3) {
    if (features[k] < 1e-5 * point.metric.scales[k / 3]) std::fill_n(&features[k], 3, 0.0);
  }
  if (comparable || solver.engine().settings.keep_orbits) station.orbit = plain(model, point.orbit);
  return station;
}

Fingerprint fingerprint_of(const model::Model& model, const orbit::Orbit& orbit,
                           const std::vector<Range>& ranges) {
  Fingerprint print{{}, features_of(orbit, static_cast<int>(model.states.size()))};
  for (const Range& range : ranges) {
    if (is_hidden(model, range)) continue;
    print.coordinates.push_back(orbit.parameters[range.parameter] / (range.high - range.low));
  }
  return print;
}

bool is_same_landmark(const Station& a, const Station& b) {
  return a.landmark && b.landmark && a.special == b.special &&
         is_same_point(a.fingerprint, b.fingerprint);
}

std::vector<Path> pieces_within_windows(Path path) {
  std::vector<Station> stations = std::move(path.stations);
  path.stations.clear();
  const auto inside = [&](const Station& station) { return path.contains(station); };
  if (path.closed() && !std::all_of(stations.begin(), stations.end(), inside)) {
    stations.pop_back();
    std::rotate(stations.begin(), std::find_if_not(stations.begin(), stations.end(), inside),
                stations.end());
    path.ends = {};
  }

  std::vector<Path> pieces;
  for (auto first = std::find_if(stations.begin(), stations.end(), inside);
       first != stations.end();) {
    const auto last = std::find_if_not(first, stations.end(), inside);
    Path piece = path;
    if (first != stations.begin()) piece.ends[0] = {};
    if (last != stations.end()) piece.ends[1] = {};
    piece.stations.assign(std::make_move_iterator(first), std::make_move_iterator(last));
    // One that only touches an edge is no piece.
    if (piece.stations.size() > 1 || piece.ends[0].early() || piece.ends[1].early()) {
      orient(piece);
      pieces.push_back(std::move(piece));
    }
    first = std::find_if(last, stations.end(), inside);
  }
  return pieces;
}

Curve to_curve(const model::Model& model, Path piece, bool keep_orbits) {
  Curve curve;
  curve.kind = piece.kind;
  curve.span = piece.span;
  curve.parameters = std::move(piece.parameters);
  curve.ends = std::move(piece.ends);
  for (const Range& range : piece.ranges) {
    if (!is_hidden(model, range)) curve.free.push_back(range.parameter);
  }
  const auto hidden = std::ssize(piece.ranges) - std::ssize(curve.free);  // They come first.
  for (Station& station : piece.stations) {
    const bool repeats = curve.closed() && &station == &piece.stations.back();
    if (keep_orbits) curve.orbits.push_back(station.orbit.value());
    if (station.special && !repeats) {
      curve.special.push_back(
          {*station.special, curve.size(), station.error, station.orbit.value()});
    }
    curve.coordinates.insert(curve.coordinates.end(), station.coordinates.begin() + hidden,
                             station.coordinates.begin() + std::ssize(piece.ranges));
    curve.amplitudes.push_back(station.amplitude);
    curve.multipliers.insert(curve.multipliers.end(), station.multipliers.begin(),
                             station.multipliers.end());
    const bool critical = station.special || piece.kind != CurveKind::branch;
    curve.stable.push_back(!critical && unstable_count(station.multipliers) == 0 ? 1 : 0);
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
