// Neimark-Sacker points: the complex variation y + i z returns turned by an angle, which is the
// extra unknown.
#include <cmath>
#include <complex>
#include <numbers>

#include "continuation/systems/test_functions.hpp"
#include "continuation/systems/variational_system.hpp"

namespace graze::continuation {
namespace {

class TorusSystem : public VariationalSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::torus_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override { return PointKind::torus; }
  // At 0 and pi the two multipliers meet on the real axis, and the locus ends.
  [[nodiscard]] std::optional<Range> extra_range(int parameter) const override {
    return Range{parameter, kTransition.real_axis, std::numbers::pi - kTransition.real_axis};
  }

  [[nodiscard]] orbit::Exprs rates(const orbit::Exprs& field,
                                   const model::Expr& angle) const override {
    orbit::Exprs all = VariationalSystem::rates(field, angle);
    for (const model::Expr& rate : orbit::varied(field, 2 * std::ssize(field))) all.push_back(rate);
    return all;
  }

  [[nodiscard]] orbit::Exprs wrapped(orbit::Exprs end, const model::Expr& angle) const override {
    const std::size_t n = end.size() / 3;
    for (std::size_t c = n; c < 2 * n; ++c) {
      const model::Expr y = end[c];
      const model::Expr z = end[c + n];
      end[c] = cos(angle) * y + sin(angle) * z;
      end[c + n] = cos(angle) * z + sin(angle) * -y;
    }
    return end;
  }

  // The real and imaginary parts of the product with the guess, which fix the length and the phase.
  [[nodiscard]] std::vector<orbit::Row> normalising_rows(const orbit::Orbit& guess,
                                                         const Metric& metric) const override {
    std::vector<orbit::Row> rows = VariationalSystem::normalising_rows(guess, metric);
    metric.add_to_row(block(guess, metric, 2), 2, 1, rows.back());
    metric.add_to_row(block(guess, metric, 2), 1, -1, rows.emplace_back());
    metric.add_to_row(block(guess, metric, 1), 2, 1, rows.back());
    return rows;
  }

  // A unit vector, with the complex phase nearest to that of the reference.
  void normalise(const CurveSolver& solver, orbit::Orbit& guess,
                 const orbit::Orbit& reference) const override {
    const Metric metric = solver.metric_at(guess);
    const std::size_t size = block_to_change(guess, metric, 1).size();
    double* y = block_to_change(guess, metric, 1).data();
    double* z = y + size;
    const double* old_y = block(reference, metric, 1);
    const double* old_z = old_y + size;
    const std::complex<double> overlap(metric.state_dot(y, old_y) + metric.state_dot(z, old_z),
                                       metric.state_dot(y, old_z) - metric.state_dot(z, old_y));
    const double length = std::sqrt(metric.state_dot(y, y) + metric.state_dot(z, z));
    const std::complex<double> factor = overlap / (std::abs(overlap) * length);
    for (std::size_t k = 0; k < size; ++k) {
      const std::complex<double> turned = factor * std::complex(y[k], z[k]);
      y[k] = turned.real();
      z[k] = turned.imag();
    }
  }

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override {
    const std::optional<Solution> point =
        branch_solver(solver.engine(), solver.ranges()[solver.first_given()], seed)
            .correct(seed, FixedParameter{0});
    if (!point) return std::nullopt;
    orbit::Orbit turned = seed;
    turned.parameters[solver.free()[0]] = torus_angle(point->multipliers);
    return VariationalSystem::start(solver, turned);
  }
};

}  // namespace

const DefiningSystem& torus_system() {
  static const TorusSystem system;
  return system;
}

}  // namespace graze::continuation
