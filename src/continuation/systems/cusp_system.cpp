// Cusps: y is a fold's variation, and the second variation z' = F_x z + F_xx (y, y) has a periodic
// solution too, which says that the fold's quadratic coefficient is zero.
#include "continuation/systems/variational_system.hpp"

namespace graze::continuation {
namespace {

class CuspSystem : public VariationalSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::cusp_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override { return PointKind::cusp; }

  [[nodiscard]] orbit::Exprs rates(const orbit::Exprs& field,
                                   const model::Expr& extra) const override {
    orbit::Exprs all = VariationalSystem::rates(field, extra);
    const orbit::Exprs first(all.begin() + std::ssize(field), all.end());
    for (const model::Expr& rate : orbit::varied(first, std::ssize(field))) all.push_back(rate);
    return all;
  }

  // z is defined only up to a multiple of y, and gains none.
  [[nodiscard]] std::vector<orbit::Row> normalising_rows(const orbit::Orbit& guess,
                                                         const Metric& metric) const override {
    std::vector<orbit::Row> rows = VariationalSystem::normalising_rows(guess, metric);
    metric.add_to_row(block(guess, metric, 1), 2, 1, rows.emplace_back());
    return rows;
  }

  void normalise(const CurveSolver& solver, orbit::Orbit& guess,
                 const orbit::Orbit& /*reference*/) const override {
    const Metric metric = solver.metric_at(guess);
    const double factor = make_unit(guess, metric);
    const double* y = block(guess, metric, 1);
    const std::span<double> z = block_to_change(guess, metric, 2);
    const double along = metric.state_dot(z.data(), y);
    for (std::size_t k = 0; k < z.size(); ++k) z[k] = factor * factor * (z[k] - along * y[k]);
  }

  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override {
    return start_at_fold(solver, seed);
  }
};

}  // namespace

const DefiningSystem& cusp_system() {
  static const CuspSystem system;
  return system;
}

}  // namespace graze::continuation
