#include "simulation/motions/motion.hpp"

#include "simulation/controls.hpp"

namespace graze::simulation {

double distance_to(const Motion& motion, const State& state, const StateSpace& space) {
  const std::vector<double> scales = space.scales(motion.extent);
  double nearest = model::kInfinity;
  for (const State& point : motion.points)
    nearest = std::min(nearest, space.distance(point.data(), state.data(), scales));
  return nearest;
}

bool is_same_motion(const Motion& a, const Motion& b, const StateSpace& space) {
  if (a.kind != b.kind || a.periods != b.periods || a.is_stable_orbit != b.is_stable_orbit)
    return false;
  if (a.kind == MotionKind::unbounded) return true;

  if (a.is_stable_orbit) return distance_to(a, b.points[0], space) < kSettling.same_orbit;
  return space.distance(a.extent, b.extent) < kSettling.alike;
}

bool is_mirror_image(const Motion& a, const Motion& b, const StateSpace& space) {
  return a.kind == b.kind && a.periods == b.periods && a.kind != MotionKind::unbounded &&
         space.distance(a.extent.mirrored(), b.extent) <
             (a.is_stable_orbit ? kSettling.same_orbit : kSettling.alike);
}

}  // namespace graze::simulation
