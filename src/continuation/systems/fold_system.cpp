// Folds: the variation returns to itself over the span.
//
// The locus turns in its second parameter in three ways. Near a fold the orbits are the zeros of
// one Lyapunov-Schmidt function g(u, a, b), with u along the null vector, and the locus is g = g_u
// = 0. Its tangent has (da, db) = g_uu (-g_b, g_a), up to a factor. So db vanishes either with
// g_uu, and then da does too: a cusp. Or it vanishes with g_a: then b is stationary over the whole
// surface of orbits, at an extremum (an isola is born) or at a saddle (two branches reconnect).
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "continuation/newton/cubic.hpp"
#include "continuation/systems/proximity.hpp"
#include "continuation/systems/variational_system.hpp"

namespace graze::continuation {
namespace {

// The sign of b's curvature along the branch that has the first parameter fixed.
double curvature_across(const CurveSolver& locus, const Solution& turn) {
  const model::Model& model = locus.engine().model();
  const orbit::Orbit fold = with_hidden_parameters(model, plain(model, turn.orbit));
  CurveSolver branch = branch_solver(locus.engine(), locus.ranges()[1], fold);
  if (const std::optional<Solution> start = branch.resume(fold)) {
    const std::vector<Proximity> near = proximities(branch, *start);
    const double step = std::min(kEvent.probe_step, kEvent.probe_share * longest_step(near, 1, 1));
    const orbit::Orbit guess = Cubic().orbit_at(*start, step, branch.free());
    if (const auto beside =
            branch.correct(guess, Hyperplane{start->tangent}, CurveSolver::kThorough)) {
      return beside->slope(0) - start->slope(0);
    }
  }
  throw std::runtime_error("no branch could be started at a turn of the fold locus");
}

class FoldSystem : public VariationalSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::fold_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override { return PointKind::fold; }

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override {
    return start_at_fold(solver, seed);
  }

  [[nodiscard]] std::optional<PointKind> name(const CurveSolver& locus,
                                              const TestZero& turn) const override {
    if (turn.pitchfork) return std::nullopt;
    const double nearby = std::max(std::abs(turn.before.slope(0)), std::abs(turn.after.slope(0)));
    const bool reverses = turn.before.slope(0) * turn.after.slope(0) < 0;
    const double share = reverses ? kEvent.cusp_share_if_reversed : kEvent.cusp_share;
    if (std::abs(turn.at.slope(0)) < std::max(kEvent.cusp_slope, share * nearby))
      return PointKind::cusp;
    // Along the locus and across it are conjugate directions of b's Hessian.
    const double curvature_along = turn.after.slope(1) - turn.before.slope(1);
    return curvature_along * curvature_across(locus, turn.at) > 0 ? PointKind::isola_centre
                                                                  : PointKind::transcritical;
  }
};

}  // namespace

const DefiningSystem& fold_system() {
  static const FoldSystem system;
  return system;
}

}  // namespace graze::continuation
