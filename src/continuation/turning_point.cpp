#include "continuation/turning_point.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "continuation/newton/cubic.hpp"
#include "continuation/systems/proximity.hpp"

namespace graze::continuation {
namespace {

// The sign of b's curvature along the branch that has the first parameter fixed.
double curvature_across(const CurveSolver& locus, const Solution& turn) {
  const model::Model& model = locus.engine().model();
  const orbit::Orbit fold = with_hidden_parameters(model, plain(model, turn.orbit));
  CurveSolver branch(locus.engine(), CurveKind::branch, {locus.ranges()[1]}, fold);
  if (const std::optional<Solution> start = branch.resume(fold)) {
    const std::vector<Proximity> near = proximities(branch, *start);
    const double step = std::min(1e-4, 0.01 * longest_step(near, 1, 1));
    const orbit::Orbit guess = Cubic().orbit_at(*start, step, branch.free());
    if (const auto beside =
            branch.correct(guess, Hyperplane{start->tangent}, {.tolerance = 1e-12})) {
      return beside->slope(0) - start->slope(0);
    }
  }
  throw std::runtime_error("no branch could be started at a turn of the fold locus");
}

}  // namespace

PointKind name_turn(const CurveSolver& locus, const Solution& before, const Solution& turn,
                    const Solution& after) {
  const double nearby = std::max(std::abs(before.slope(0)), std::abs(after.slope(0)));
  const bool reverses = before.slope(0) * after.slope(0) < 0;
  if (std::abs(turn.slope(0)) < std::max(1e-8, (reverses ? 0.03 : 1e-4) * nearby))
    return PointKind::cusp;
  // Along the locus and across it are conjugate directions of b's Hessian.
  const double curvature_along = after.slope(1) - before.slope(1);
  return curvature_along * curvature_across(locus, turn) > 0 ? PointKind::isola_centre
                                                             : PointKind::transcritical;
}

}  // namespace graze::continuation
