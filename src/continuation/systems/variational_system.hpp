// What the fully extended (Moore-Spence) systems share. Each adds to the orbit x a solution y of
// its variational equation y' = F_x y, which is defined only up to a factor. Unless a system says
// otherwise, y returns to itself over the span, and is a unit vector.
#pragma once

#include <span>

#include "continuation/systems/catalogue.hpp"

namespace graze::continuation {

class VariationalSystem : public DefiningSystem, public orbit::Variation {
 public:
  [[nodiscard]] const orbit::Variation* variation() const final { return this; }
  [[nodiscard]] orbit::Exprs rates(const orbit::Exprs& field,
                                   const model::Expr& extra) const override;
  [[nodiscard]] orbit::Exprs wrapped(orbit::Exprs end,
                                     const model::Expr& /*extra*/) const override {
    return end;
  }
  /// y keeps its component along the guess, and so about its length.
  [[nodiscard]] std::vector<orbit::Row> normalising_rows(const orbit::Orbit& guess,
                                                         const Metric& metric) const override;
  void normalise(const CurveSolver& solver, orbit::Orbit& guess,
                 const orbit::Orbit& reference) const override;
  [[nodiscard]] std::optional<Solution> start(CurveSolver& solver,
                                              const orbit::Orbit& seed) const override;

 protected:
  /// The k-th block of the model's states: x, then y, then any other variation.
  static const double* block(const orbit::Orbit& orbit, const Metric& metric, int k) {
    return orbit::field_of(orbit, k * metric.model_states());
  }
  static std::span<double> block_to_change(orbit::Orbit& orbit, const Metric& metric, int k) {
    const std::size_t size =
        static_cast<std::size_t>(metric.model_states()) * metric.layout().field();
    return std::span(orbit.values).subspan(k * size, size);
  }
  /// Makes y a unit vector, and returns the factor.
  static double make_unit(orbit::Orbit& orbit, const Metric& metric);
  /// A start at a fold, where the branch runs along y.
  static std::optional<Solution> start_at_fold(CurveSolver& solver, const orbit::Orbit& seed);
};

/// `orbit`, with its hidden parameters, followed by as many variations as the solver's curve has.
/// The first is `variation`, of which the model's states are read; the others are zero.
orbit::Orbit with_variation(const CurveSolver& solver, orbit::Orbit orbit, const double* variation);

}  // namespace graze::continuation
