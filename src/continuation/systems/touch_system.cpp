// Orbits that are about to gain or lose an event: one of their margins is zero. At grazing that is
// a level, at its extremum.
#include <cmath>

#include "continuation/systems/catalogue.hpp"

namespace graze::continuation {
namespace {

// Of the breakpoints where the orbit could touch a surface, the one where it is nearest to it.
// An orbit without events touches everywhere at once.
std::optional<orbit::Touch> nearest_touch(orbit::Equations& equations, const orbit::Orbit& orbit) {
  std::optional<orbit::Touch> nearest;
  double least = model::kInfinity;
  for (int k = 0; k < std::ssize(orbit.starts); ++k) {
    const orbit::Segment& segment = orbit.mesh.segments[k];
    const std::vector<double> levels = levels_at(equations, orbit, orbit.starts[k]);
    for (int surface = 0; surface < std::ssize(levels); ++surface) {
      // An extremum of this surface, or a crossing of another, which may bring an extremum with
      // it. A surface that is crossed at the same instant is not touched.
      if (orbit::Mode(segment.event.together).is_on(surface)) continue;
      const orbit::EventKind needed = surface == segment.event.surface ? orbit::EventKind::extremum
                                                                       : orbit::EventKind::crossing;
      if ((orbit.mesh.has_events() && segment.event.kind != needed) ||
          std::abs(levels[surface]) >= least)
        continue;
      least = std::abs(levels[surface]);
      nearest = {k, surface};
    }
  }
  return nearest;
}

class TouchSystem : public DefiningSystem {
 public:
  TouchSystem(CurveKind locus, PointKind point) : locus_(locus), point_(point) {}

  [[nodiscard]] CurveKind kind() const override { return locus_; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override { return point_; }

  [[nodiscard]] std::optional<orbit::Touch> touch(orbit::Equations& equations,
                                                  const orbit::Orbit& orbit) const override {
    for (int k = 0; k < std::ssize(orbit.starts); ++k) {
      const auto [gauge, surface, arriving] = orbit.mesh.segments[k].touch;
      if (gauge != orbit::Gauge::none) return orbit::Touch{k, surface, gauge, arriving};
    }
    return nearest_touch(equations, orbit);
  }

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override {
    return solver.correct_and_adapt(seed, FixedParameter{solver.leading()});
  }

 private:
  CurveKind locus_;
  PointKind point_;
};

}  // namespace

const DefiningSystem& grazing_system() {
  static const TouchSystem system(CurveKind::grazing_locus, PointKind::grazing);
  return system;
}

const DefiningSystem& sticking_system() {
  static const TouchSystem system(CurveKind::sticking_locus, PointKind::sticking);
  return system;
}

}  // namespace graze::continuation
