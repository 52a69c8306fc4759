// Peaks: an output u is stationary along the branch.
//
// With two parameters a and b, the orbits form a surface. Let t1 and t2 be its tangents that change
// only the first and only the second of two linear equations, of which the second is the closure.
// Along a branch b is constant, so the locus is where
//
//   g = du(t1) db(t2) - du(t2) db(t1) = 0.
//
// An output is no local function of the orbit, and g has no place among the collocation equations.
// So Newton's method moves along t1 until g is zero, and the corrector keeps it on the surface. The
// slopes of g are central differences. The locus has the tangent  dg(t1) t2 - dg(t2) t1.
//
// Where b turns, the peak meets a trough or its branch shrinks to a point, and the locus ends.
#include <cmath>

#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/output_slope.hpp"
#include "continuation/systems/proximity.hpp"

namespace graze::continuation {
namespace {

using orbit::Orbit;
using orbit::Vector;

// The surface near one point, in the coordinates that two equations give it.
class Chart {
 public:
  // The first equation is across the second: its direction is the one that the closure leaves free.
  Chart(CurveSolver& solver, const Orbit& orbit, const Closure& closure)
      : solver_(solver), metric_(solver.metric_at(orbit)) {
    rows_ = solver.constraints(orbit, metric_, closure);
    Vector free = tangents(orbit)[0];
    const double length = metric_.norm(free);
    for (double& value : free) value /= length;
    rows_.rows[0] = metric_.row(free);
  }

  [[nodiscard]] const orbit::Constraints& rows() const { return rows_; }

  std::array<Vector, 2> tangents(const Orbit& orbit) {
    orbit::LinearSolver& linear = solver_.factor_at(orbit, metric_, rows_);
    const int size = metric_.layout().size();
    std::array<Vector, 2> both = {Vector(size), Vector(size)};
    Vector first(size);
    first[size - 2] = 1;
    linear.solve(first.data(), both[0].data());
    linear.solve_tangent(both[1].data());
    for (Vector& tangent : both) {
      if (!orbit.mesh.has_events()) tangent[metric_.layout().start(0)] = 0;
    }
    return both;
  }

  // g. The branch runs along  db(t2) t1 - db(t1) t2.
  double condition(const Orbit& orbit) {
    const auto [first, second] = tangents(orbit);
    const int b = metric_.layout().parameter(solver_.free()[0] == varied() ? 1 : 0);
    Vector along(first.size());
    for (std::size_t k = 0; k < along.size(); ++k)
      along[k] = second[b] * first[k] - first[b] * second[k];
    const double length = metric_.norm(along);
    if (length == 0) return 0;
    for (double& value : along) value /= length;
    return length * output_slope(solver_.engine(), orbit, solver_.free(), along).slope;
  }

  // dg along both tangents, over a distance within which g is all but linear.
  std::array<double, 2> gradient(const Orbit& orbit, double g, const std::array<Vector, 2>& along) {
    std::array<double, 2> slopes{};
    for (const double distance : kPeak.second_differences) {
      double change = 0;
      double bend = 0;
      for (std::size_t k = 0; k < 2; ++k) {
        const double step = distance / metric_.norm(along[k]);
        const double ahead = condition(moved_along(orbit, solver_.free(), along[k], step));
        const double behind = condition(moved_along(orbit, solver_.free(), along[k], -step));
        slopes[k] = (ahead - behind) / (2 * step);
        change += std::abs(ahead - behind);
        bend += std::abs(ahead + behind - 2 * g);
      }
      if (bend < kPeak.bend * change) break;
    }
    return slopes;
  }

 private:
  [[nodiscard]] int varied() const { return solver_.engine().settings.varied; }

  CurveSolver& solver_;
  Metric metric_;
  orbit::Constraints rows_;
};

class PeakSystem : public DefiningSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::peak_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override { return PointKind::peak; }

  // Any equation that is no closure will do to begin a chart.
  [[nodiscard]] std::vector<orbit::Row> normalising_rows(const Orbit& /*guess*/,
                                                         const Metric& metric) const override {
    orbit::Row row = closing_row(metric, FixedParameter{0}).value();
    const int states = metric.layout().states;
    row.border.back() = 0.618 * metric.scales[states] / metric.scales[states + 1];
    return {row};
  }

  [[nodiscard]] std::optional<Solution> correct(CurveSolver& solver, Orbit guess,
                                                const Closure& closure,
                                                const Effort& effort) const override {
    const double tolerance = std::max(solver.newton_tolerance(effort), kPeak.tightest);
    Chart chart(solver, guess, closure);
    std::optional<Solution> point(std::in_place);
    point->orbit = std::move(guess);
    if (!solver.solve(*point, &chart.rows(), closure, effort)) return std::nullopt;
    double last_move = kPeak.longest_move;
    for (int iteration = 0; iteration < effort.max_iterations; ++iteration) {
      const std::array<Vector, 2> along = chart.tangents(point->orbit);
      const double g = chart.condition(point->orbit);
      const std::array<double, 2> slopes = chart.gradient(point->orbit, g, along);
      const double move = std::abs(g / slopes[0]) * point->metric.norm(along[0]);
      const bool done = move < tolerance || (move > last_move / 2 && move < kPeak.noise);
      if (!done && !(move < last_move)) break;
      last_move = move;
      // The point is assessed from the last evaluation, so this comes after the differences.
      point->orbit = moved_along(std::move(point->orbit), solver.free(), along[0], -g / slopes[0]);
      if (!solver.solve(*point, &chart.rows(), closure, effort)) break;
      if (!done) continue;
      for (std::size_t k = 0; k < along[1].size(); ++k)
        point->tangent[k] = along[1][k] - slopes[1] / slopes[0] * along[0][k];
      point->orientation = slopes[0] > 0 ? 1 : -1;
      if (solver.finish_tangent(*point)) return point;
      break;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const Orbit& seed) const override {
    return solver.correct_and_adapt(seed, FixedParameter{solver.leading()});
  }

  [[nodiscard]] bool ends_at_turns() const override { return true; }

  // Where another hump of the signal becomes the highest, the output has a corner, and beyond it
  // this peak is hidden. A corner's jump does not shrink with the distance, as a bend's does.
  [[nodiscard]] bool ends_at(const CurveSolver& solver, const Solution& point) const override {
    if (parent_span(solver.engine().model(), point.orbit.mesh.span) &&
        asymmetry(solver, point).size < kPeak.beside_parent)
      return true;
    const auto over = [&](double distance) {
      return output_slope(solver.engine(), point.orbit, solver.free(), point.tangent, distance);
    };
    const OutputSlope near = over(kPeak.beside_corner);
    return std::abs(near.jump) > kPeak.corner * near.size &&
           std::abs(over(4 * kPeak.beside_corner).jump) < 2 * std::abs(near.jump);
  }
};

}  // namespace

const DefiningSystem& peak_system() {
  static const PeakSystem system;
  return system;
}

}  // namespace graze::continuation
