#include "study/tasks/level_peaks.hpp"

#include <algorithm>
#include <cmath>

#include "study/controls.hpp"

namespace graze::study {
namespace {

using continuation::CurvePoint;
using continuation::Path;

/// The output to one side of a peak.
struct Flank {
  double level = 0;      ///< The arclength over which it stays within its errors.
  bool rises = false;    ///< After that.
  double curvature = 0;  ///< The greatest fall over the square of the arclength, down to a trough.
};

Flank flank_of(const Path& branch, std::ptrdiff_t peak, int side, const orbit::Meter& meter,
               int output, double noise) {
  const std::vector<CurvePoint>& points = branch.points;
  const std::ptrdiff_t last = std::ssize(points) - 1;
  Flank flank;
  double way = 0;
  double fall = 0;
  for (std::ptrdiff_t steps = 0, k = peak; steps < last; ++steps, k += side) {
    if (k == (side > 0 ? last : 0)) {
      if (!branch.closed()) break;
      k = last - k;
    }
    const CurvePoint& from = points[k];
    const CurvePoint& to = points[k + side];
    if (std::ssize(to.outputs) <= output) break;  // Outside the window.
    const double step = meter.rise(output, from.outputs[output], to.outputs[output]);
    if (std::isnan(step) || (flank.curvature > 0 && step > noise)) break;
    way += std::abs(to.arclength - from.arclength);
    fall -= step;
    flank.rises = fall < -noise;
    if (flank.rises) break;
    if (fall > noise) flank.curvature = std::max(flank.curvature, fall / (way * way));
    if (flank.curvature == 0) flank.level = way;
  }
  return flank;
}

}  // namespace

void drop_level_peaks(continuation::Engine& engine, Path& branch) {
  if (!engine.settings.peaks) return;
  const int output = *engine.settings.peaks;
  const double tolerance = engine.mesh_tolerance();
  for (std::ptrdiff_t k = 0; k < std::ssize(branch.points); ++k) {
    CurvePoint& point = branch.points[k];
    if (point.special != continuation::PointKind::peak) continue;
    orbit::Meter& meter = engine.meter(branch.parameters);
    const double noise = std::max(kLevel.errors * tolerance, kLevel.least_error) *
                         meter.read(point.orbit.value(), output, tolerance).size;
    const Flank before = flank_of(branch, k, -1, meter, output, noise);
    const Flank after = flank_of(branch, k, 1, meter, output, noise);
    const double level = std::max(before.level, after.level);
    const double expected_fall = std::max(before.curvature, after.curvature) * level * level;
    if (!before.rises && !after.rises && !(expected_fall > kLevel.missing_fall * noise)) continue;
    point.special.reset();
    point.located = false;
  }
}

}  // namespace graze::study
