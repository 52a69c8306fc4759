// Unsmoothed orbits that touch a surface: a level is zero at its extremum.
#include <cmath>

#include "continuation/systems/catalogue.hpp"

namespace graze::continuation {
namespace {

class GrazingSystem : public DefiningSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::grazing_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override { return PointKind::grazing; }

  // Of the breakpoints where the orbit could touch a surface, the one where it is nearest to it.
  // An orbit without events touches everywhere at once.
  [[nodiscard]] std::optional<orbit::Touch> touch(orbit::Equations& equations,
                                                  const orbit::Orbit& orbit) const override {
    std::optional<orbit::Touch> nearest;
    double least = model::kInfinity;
    for (int k = 0; k < std::ssize(orbit.starts); ++k) {
      const orbit::Segment& segment = orbit.mesh.segments[k];
      const std::vector<double> levels = levels_at(equations, orbit, orbit.starts[k]);
      for (int surface = 0; surface < std::ssize(levels); ++surface) {
        // An extremum of this surface, or a crossing of another, which may bring an extremum with
        // it. A surface that is crossed at the same instant is not touched.
        if (orbit::Mode(segment.event.together).is_on(surface)) continue;
        const orbit::EventKind needed = surface == segment.event.surface
                                            ? orbit::EventKind::extremum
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

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override {
    return solver.correct_and_adapt(seed, FixedParameter{solver.leading()});
  }
};

}  // namespace

const DefiningSystem& grazing_system() {
  static const GrazingSystem system;
  return system;
}

}  // namespace graze::continuation
