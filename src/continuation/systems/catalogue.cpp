#include "continuation/systems/catalogue.hpp"

#include <algorithm>

#include "expression/invariant.hpp"

namespace graze::continuation {
namespace {

template <class Predicate>
const DefiningSystem& find_locus_system(const Predicate& suits) {
  static const std::array systems = {&fold_system(),
                                     &period_doubling_system(),
                                     &symmetry_breaking_system(),
                                     &branch_point_system(),
                                     &torus_system(),
                                     &grazing_system(),
                                     &sticking_system(),
                                     &cusp_system(),
                                     &peak_system()};
  const auto found = std::find_if(systems.begin(), systems.end(), suits);
  GRAZE_CHECK(found != systems.end());
  return **found;
}

}  // namespace

const DefiningSystem& locus_system(Engine& engine, const Range& vary, PointKind point,
                                   const orbit::Orbit& orbit) {
  bool flips = point == PointKind::period_doubling;
  if (point == PointKind::branch_point &&
      orbit.mesh.span.half) {  // It may or may not break the symmetry.
    const orbit::Multipliers all = branch_solver(engine, vary, orbit).multipliers_at(orbit);
    flips = std::ranges::min(all, {}, [](auto z) { return std::abs(z * z - 1.0); }).real() < 0;
  }
  return find_locus_system([&](const DefiningSystem* system) {
    return system->locus_of() == point && system->flips() == flips;
  });
}

CurveKind locus_of(PointKind point) {
  return find_locus_system(
             [&](const DefiningSystem* system) { return system->locus_of() == point; })
      .kind();
}

PointKind point_of(CurveKind locus) {
  return find_locus_system([&](const DefiningSystem* system) { return system->kind() == locus; })
      .locus_of()
      .value();
}

}  // namespace graze::continuation
