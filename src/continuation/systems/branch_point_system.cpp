// Branch points that half a period cannot describe. They are not isolated solutions of the fold's
// equations, so the orbit's equation is unfolded, after Moore: x' = F + b y, with an unknown b that
// must come out as 0.
#include <cmath>

#include "continuation/systems/variational_system.hpp"

namespace graze::continuation {
namespace {

class BranchPointSystem : public VariationalSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::branch_point_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override {
    return PointKind::branch_point;
  }
  [[nodiscard]] bool applies_to(orbit::Span span) const override { return !span.half; }
  [[nodiscard]] std::optional<Range> extra_range(int parameter) const override {
    return Range{parameter, -1, 1};
  }

  [[nodiscard]] orbit::Exprs rates(const orbit::Exprs& field,
                                   const model::Expr& unfolding) const override {
    orbit::Exprs all = VariationalSystem::rates(field, unfolding);
    const int n = static_cast<int>(field.size());
    for (int c = 0; c < n; ++c) all[c] = all[c] + unfolding * orbit::state_variable(n + c);
    return all;
  }

  // The orbit does not move along y, which leads on to the other branch.
  [[nodiscard]] std::vector<orbit::Row> normalising_rows(const orbit::Orbit& guess,
                                                         const Metric& metric) const override {
    std::vector<orbit::Row> rows = VariationalSystem::normalising_rows(guess, metric);
    metric.add_to_row(block(guess, metric, 1), 0, 1, rows.emplace_back());
    return rows;
  }

  void normalise(const CurveSolver& solver, orbit::Orbit& guess,
                 const orbit::Orbit& reference) const override {
    const Metric metric = solver.metric_at(guess);
    make_unit(guess, metric);
    const std::span<double> x = block_to_change(guess, metric, 0);
    const double* y = block(guess, metric, 1);
    const double drift =
        metric.state_dot(x.data(), y) - metric.state_dot(reference.values.data(), y);
    for (std::size_t k = 0; k < x.size(); ++k) x[k] -= drift * y[k];
  }

  [[nodiscard]] bool is_genuine(const CurveSolver& solver, const Solution& point) const override {
    return std::abs(point.orbit.parameters[solver.free()[0]]) <
           kIdentity.zero_unfolding * solver.mesh_tolerance();
  }
};

}  // namespace

const DefiningSystem& branch_point_system() {
  static const BranchPointSystem system;
  return system;
}

}  // namespace graze::continuation
