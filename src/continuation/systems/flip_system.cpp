// A multiplier -1: the variation y returns to -y over the span. On a whole period that is a period
// doubling. On half a period it is a breaking of the symmetry, which is listed as a branch point.
#include "continuation/systems/variational_system.hpp"

namespace graze::continuation {
namespace {

class FlipSystem : public VariationalSystem {
 public:
  explicit FlipSystem(bool half) : half_(half) {}

  [[nodiscard]] CurveKind kind() const override {
    return half_ ? CurveKind::branch_point_locus : CurveKind::period_doubling_locus;
  }
  [[nodiscard]] std::optional<PointKind> locus_of() const override {
    return half_ ? PointKind::branch_point : PointKind::period_doubling;
  }
  [[nodiscard]] bool flips() const override { return true; }

  [[nodiscard]] orbit::Exprs wrapped(orbit::Exprs end,
                                     const model::Expr& /*extra*/) const override {
    for (std::size_t c = end.size() / 2; c < end.size(); ++c) end[c] = -end[c];
    return end;
  }

 private:
  bool half_;
};

}  // namespace

const DefiningSystem& period_doubling_system() {
  static const FlipSystem system(false);
  return system;
}

const DefiningSystem& symmetry_breaking_system() {
  static const FlipSystem system(true);
  return system;
}

}  // namespace graze::continuation
