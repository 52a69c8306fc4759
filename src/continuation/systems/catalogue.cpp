#include "continuation/systems/catalogue.hpp"

#include <algorithm>

#include "expression/invariant.hpp"

namespace graze::continuation {
namespace {

template <class Predicate>
const DefiningSystem& find_locus_system(const Predicate& suits) {
  static const std::array systems = {
      &fold_system(),         &period_doubling_system(), &symmetry_breaking_system(),
      &branch_point_system(), &torus_system(),           &grazing_system(),
      &cusp_system()};
  const auto found = std::find_if(systems.begin(), systems.end(), suits);
  GRAZE_CHECK(found != systems.end());
  return **found;
}

}  // namespace

const DefiningSystem& locus_system(PointKind point, orbit::Span span) {
  return find_locus_system([&](const DefiningSystem* system) {
    return system->locus_of() == point && system->applies_to(span);
  });
}

PointKind point_of(CurveKind locus) {
  return find_locus_system([&](const DefiningSystem* system) { return system->kind() == locus; })
      .locus_of()
      .value();
}

}  // namespace graze::continuation
