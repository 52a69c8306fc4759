#include "orbit/adaptation/resampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "expression/invariant.hpp"
#include "orbit/adaptation/controls.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {
namespace {

std::vector<double> wrap_matrix(Equations& equations, const Orbit& orbit) {
  const int n = orbit.states;
  std::vector<double> matrix(static_cast<std::size_t>(n) * n);
  std::vector<double> unit(n);
  for (int c = 0; c < n; ++c) {
    unit[c] = 1;
    equations.wrap().run(model::Node{unit.data(), 0, 0, orbit.parameters.data()});
    for (int r = 0; r < n; ++r) matrix[r * n + c] = equations.wrap().value(r);
    unit[c] = 0;
  }
  return matrix;
}

// The mirror image of an event may be on other surfaces: those with the same levels. This also
// serves a model whose symmetry is only declared.
SegmentEvent image_by_levels(Equations& equations, const Orbit& orbit, SegmentEvent event,
                             double phase) {
  const double level = std::abs(levels_at(equations, orbit, phase)[event.surface]);
  std::vector<double> misfits = levels_at(equations, orbit, phase + orbit.mesh.span.length());
  for (double& misfit : misfits) misfit = std::abs(std::abs(misfit) - level);
  const auto take_best = [&] {
    const auto best = std::min_element(misfits.begin(), misfits.end());
    *best = model::kInfinity;
    return static_cast<int>(best - misfits.begin());
  };
  SegmentEvent image{event.kind, take_best()};
  for (int k = std::popcount(event.together); k > 0; --k) image.together |= Mode::bit(take_best());
  return image;
}

}  // namespace

Resampler::Resampler(Equations& equations, const Orbit& from, Frame frame)
    : from_(from),
      to_{std::move(frame.mesh), from.states, {}, std::move(frame.starts), from.parameters} {
  GRAZE_CHECK(from.states == equations.states() && to_.mesh.degree == from.mesh.degree);
  const model::Buffer points = mesh_phases(from);
  model::Buffer places = node_phases(to_);
  const int nodes = static_cast<int>(places.size());
  const double span = from.mesh.span.length();
  sources_.resize(nodes);
  laps_.resize(nodes);

  GRAZE_CHECK(std::isfinite(places[0] - points[0]));
  int laps = static_cast<int>(std::floor((places[0] - points[0]) / span));
  const bool starts_within = laps == 0;
  int interval = 0;
  for (int j = 0, count = to_.mesh.intervals(); j < count; ++j) {
    for (int node = j; node < nodes; node += count) {
      // A mesh point that is one of the old ones takes the value after any jump there.
      const double ahead = node == j ? kMesh.rounding * (span + std::abs(places[node])) : 0;
      while (places[node] - laps * span + ahead >= points[interval + 1]) {
        if (++interval < from.mesh.intervals()) continue;
        interval = 0;
        ++laps;
      }
      places[node] = (places[node] - laps * span - points[interval]) /
                     (points[interval + 1] - points[interval]);
      sources_[node] = interval;
      laps_[node] = laps;
    }
  }
  if (!starts_within || laps != 0) wrap_ = wrap_matrix(equations, from);
  basis_.resize(places.size() * (from.mesh.degree + 1));
  GRAZE_ON_PATH(find_basis, places.data());
  to_.values.resize(places.size() * to_.states);
  interpolate(from.values.data(), to_.values.data());
  for (int c = 0; c < std::ssize(from.mesh.span.turns); ++c) {
    for (int node = 0; node < nodes; ++node)
      to_.values[c * nodes + node] += laps_[node] * from.mesh.span.advance(c);
  }
}

void Resampler::interpolate(const double* from, double* to) const {
  GRAZE_ON_PATH(combine, from, to);
  if (wrap_.empty()) return;
  const int n = to_.states;
  const int nodes = static_cast<int>(sources_.size());
  model::Buffer before(n);
  for (int node = 0; node < nodes; ++node) {
    // A lap forward undoes the wrap, by its transpose.
    for (int lap = 0; lap < std::abs(laps_[node]); ++lap) {
      for (int c = 0; c < n; ++c) before[c] = to[c * nodes + node];
      for (int c = 0; c < n; ++c) {
        double sum = 0;
        for (int d = 0; d < n; ++d)
          sum += wrap_[laps_[node] > 0 ? d * n + c : c * n + d] * before[d];
        to[c * nodes + node] = sum;
      }
    }
  }
}

Vector Resampler::carry(const Vector& direction) const {
  GRAZE_CHECK(direction.size() >= from_.values.size() + from_.starts.size());
  const auto border = direction.begin() + std::ssize(from_.values);
  Vector carried(to_.values.size());
  interpolate(direction.data(), carried.data());
  if (keeps_segments()) {
    carried.insert(carried.end(), border, direction.end());
  } else {
    carried.resize(carried.size() + to_.starts.size());
    carried.insert(carried.end(), border + std::ssize(from_.starts), direction.end());
  }
  return carried;
}

void assign_modes(Equations& equations, const Orbit& orbit,
                  const std::vector<Breakpoint>& breakpoints, Frame& frame) {
  for (std::size_t k = 0; k < breakpoints.size(); ++k) {
    Mode& mode = frame.mesh.segments[k].mode;
    mode = breakpoints[k].mode.value_or(Mode());
    if (breakpoints[k].mode) continue;
    const double end = k + 1 < breakpoints.size() ? breakpoints[k + 1].phase
                                                  : breakpoints[0].phase + frame.mesh.span.length();
    const double middle = (breakpoints[k].phase + end) / 2;
    mode = equations.sides_at(state_at(orbit, middle), middle, orbit.parameters);
  }
}

Orbit over_twice_the_span(Equations& equations, const Orbit& orbit) {
  const Mesh& mesh = orbit.mesh;
  Frame frame{mesh, orbit.starts};
  frame.mesh.span = mesh.span.doubled();
  std::vector<double>& fractions = frame.mesh.fractions;
  fractions.insert(fractions.end(), mesh.fractions.begin(), mesh.fractions.end());
  std::vector<Breakpoint> breakpoints = breakpoints_of(orbit);
  if (!mesh.has_events()) {
    for (int j = 0; j < std::ssize(fractions); ++j) {
      fractions[j] = (fractions[j] + (j < mesh.intervals() ? 0 : 1)) / 2;
    }
    return Resampler(equations, orbit, std::move(frame)).orbit();
  }

  for (Segment segment : mesh.segments) {
    const double phase = orbit.starts[breakpoints.size() - mesh.segments.size()];
    const Mirror& mirror = equations.mirror();
    const std::optional<Mode> mode =
        equations.only_crosses() ? std::nullopt : std::optional(mirror(segment.mode));
    segment.event =
        mode ? mirror(segment.event) : image_by_levels(equations, orbit, segment.event, phase);
    segment.first += mesh.intervals();
    frame.mesh.segments.push_back(segment);
    frame.starts.push_back(phase + mesh.span.length());
    breakpoints.push_back({segment.event, frame.starts.back(), mode});
  }
  if (equations.has_modes()) assign_modes(equations, orbit, breakpoints, frame);
  return Resampler(equations, orbit, std::move(frame)).orbit();
}

}  // namespace graze::orbit
