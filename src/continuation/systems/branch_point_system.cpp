// Branch points with a multiplier +1 over the span. They are not isolated solutions of the fold's
// equations, so the orbit's equation is unfolded, after Moore: x' = F + b y, with an unknown b that
// must come out as 0.
#include <algorithm>
#include <cmath>

#include "continuation/systems/variational_system.hpp"
#include "orbit/equations/equal_parts.hpp"

namespace graze::continuation {
namespace {

class BranchPointSystem : public VariationalSystem {
 public:
  [[nodiscard]] CurveKind kind() const override { return CurveKind::branch_point_locus; }
  [[nodiscard]] std::optional<PointKind> locus_of() const override {
    return PointKind::branch_point;
  }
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
    metric.add_to_row(way_off(guess, metric).data(), 0, 1, rows.emplace_back());
    return rows;
  }

  void normalise(const CurveSolver& solver, orbit::Orbit& guess,
                 const orbit::Orbit& reference) const override {
    const Metric metric = solver.metric_at(guess);
    make_unit(guess, metric);
    const std::span<double> x = block_to_change(guess, metric, 0);
    const std::vector<double> y = way_off(guess, metric);
    const double drift = (metric.state_dot(x.data(), y.data()) -
                          metric.state_dot(reference.values.data(), y.data())) /
                         metric.state_dot(y.data(), y.data());
    for (std::size_t k = 0; k < x.size(); ++k) x[k] -= drift * y[k];
  }

  [[nodiscard]] bool is_genuine(const CurveSolver& solver, const Solution& point) const override {
    return std::abs(point.orbit.parameters[solver.free()[0]]) <
           kIdentity.zero_unfolding * solver.mesh_tolerance();
  }

 private:
  // The direction in which the locus must not move. At a pitchfork that is y. But where the orbit
  // has states that are zero or alike, it is the part of y that would make them otherwise. The rest
  // of y may lie along the locus, as at a predator's invasion, or grow from rounding errors, as it
  // does between equal parts that are weakly coupled.
  static std::vector<double> way_off(const orbit::Orbit& guess, const Metric& metric) {
    const std::vector<double> whole(block(guess, metric, 1), block(guess, metric, 2));
    std::vector<double> part = whole;
    const int size = metric.layout().field();
    const std::size_t count = guess.mesh.intervals();
    for (int c = 0; c < metric.model_states(); ++c) {
      std::vector<double> signs(metric.model_states());
      double alike = 0;
      for (int d = 0; d < metric.model_states(); ++d)
        alike += std::abs(signs[d] =
                              orbit::likeness({field_of(guess, c), count},
                                              {field_of(guess, d), count}, kIdentity.equal_states));
      for (int d = 0; d < metric.model_states(); ++d) {
        for (int k = 0; k < size && signs[d] != 0; ++k)
          part[c * size + k] -= signs[d] * whole[d * size + k] / alike;
      }
    }
    return metric.state_dot(part.data(), part.data()) >
                   kScale.negligible * metric.state_dot(whole.data(), whole.data())
               ? part
               : whole;
  }
};

}  // namespace

const DefiningSystem& branch_point_system() {
  static const BranchPointSystem system;
  return system;
}

}  // namespace graze::continuation
