#include "model/typed/switches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "expression/calculus.hpp"
#include "model/surfaces.hpp"

namespace graze::model {
namespace {

// The units of the states are unknown, so surfaces are compared at every scale.
constexpr std::array kDecades = {0, -1, -2, -3, -4, -6, -8, -10, -12, 1, 2, 4, 6, 9};
constexpr int kPointsPerDecade = 6;
constexpr int kPointsPerSet = kPointsPerDecade * kDecades.size();  // These share their parameters.
constexpr int kSets = 3;  // The last has negative parameters.

struct SamplePoint {
  std::vector<double> states;
  std::vector<double> parameters;
  double phase = 0;

  [[nodiscard]] std::vector<double> values_of(std::span<const Expr> roots) const {
    return evaluate(roots, {states, parameters, phase, {}});
  }
};

std::vector<SamplePoint> sample_points(const Model& model) {
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every rank must draw the same
  const auto draw = [&] { return 0.5 + static_cast<double>(random()) / std::minstd_rand::max(); };
  std::vector<SamplePoint> points;
  SamplePoint point{std::vector<double>(model.states.size()),
                    std::vector<double>(model.parameters.size())};
  for (int set = 0; set < kSets; ++set) {
    for (double& value : point.parameters) value = set + 1 < kSets ? draw() : -draw();
    for (int k = 0; k < kPointsPerSet; ++k) {
      const double scale = std::pow(10, kDecades[k / kPointsPerDecade]);
      for (double& value : point.states) value = scale * (draw() < 1 ? draw() : -draw());
      point.phase = 6 * draw();
      points.push_back(point);
    }
  }
  return points;
}

bool nearly_equal(double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(a); }

// The point on the straight line through `from` and `to`, which are at 0 and 1.
SamplePoint between(SamplePoint from, const SamplePoint& to, double fraction) {
  for (std::size_t i = 0; i < from.states.size(); ++i)
    from.states[i] += fraction * (to.states[i] - from.states[i]);
  from.phase += fraction * (to.phase - from.phase);
  return from;
}

class Surfaces {
 public:
  Surfaces(std::span<const TypedSwitch> uses, const Model& model) : points_(sample_points(model)) {
    for (const TypedSwitch& use : uses) {
      const Expr argument = substitute(
          {&use.argument, 1}, VariableKind::mode,
          [&](const Expr& /*mode*/, int k) { return (1 + sign(surfaces_.at(k))) / 2; })[0];
      surfaces_.push_back(use.outside ? argument * argument - 1 : argument);
    }
    for (const SamplePoint& point : points_) values_.push_back(point.values_of(surfaces_));
  }

  // If surface `a` is a multiple of `b`, the sign of the factor, which may depend on parameters.
  [[nodiscard]] std::optional<Expr> orientation(std::size_t a, std::size_t b) const {
    std::vector<int> firsts;  // The first point of each set where there is a ratio.
    int agreements = 0;
    const auto ratio = [&](int k) { return values_[k][a] / values_[k][b]; };
    for (int k = 0; k < kSets * kPointsPerSet; ++k) {
      if (std::isnan(ratio(k))) continue;
      if (firsts.empty() || firsts.back() / kPointsPerSet != k / kPointsPerSet) {
        firsts.push_back(k);
      } else if (std::isnormal(ratio(k)) && nearly_equal(ratio(k), ratio(firsts.back()))) {
        ++agreements;
      } else {
        return std::nullopt;
      }
    }
    if (agreements == 0) return std::nullopt;
    const auto as_first = [&](int k) { return nearly_equal(ratio(k), ratio(firsts[0])); };
    if (std::all_of(firsts.begin(), firsts.end(), as_first)) return sign(ratio(firsts[0]));
    return sign_at(a, points_[firsts[0]]) * sign_at(b, points_[firsts[0]]);
  }

  // One of `others` that somewhere changes sign exactly where surface `a` does.
  [[nodiscard]] std::optional<std::size_t> coincident(std::size_t a,
                                                      std::span<const std::size_t> others) const {
    constexpr double kNear = 1e-12;
    int crossings_left = 8;
    for (int k = 1; k < kPointsPerSet && crossings_left > 0; ++k) {
      if (!(values_[k - 1][a] * values_[k][a] < 0)) continue;
      --crossings_left;
      const double zero = crossing(a, k);
      const auto before = between(points_[k - 1], points_[k], zero - kNear).values_of(surfaces_);
      const auto after = between(points_[k - 1], points_[k], zero + kNear).values_of(surfaces_);
      for (const std::size_t b : others) {
        if (b != a && before[b] * after[b] < 0) return b;
      }
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Expr sign_at(std::size_t surface, const SamplePoint& point) const {
    return sign(rewrite({&surfaces_[surface], 1}, [&](const Expr& node) -> std::optional<Expr> {
      if (node.op() != Op::variable || node.depends_on(VariableKind::parameter))
        return std::nullopt;
      return node.depends_on(VariableKind::phase) ? point.phase
                                                  : point.states[node.variable().index];
    })[0]);
  }

  // Where a surface crosses the line from point k - 1 to point k, by bisection.
  [[nodiscard]] double crossing(std::size_t surface, int k) const {
    constexpr int kBisections = 44;
    double fraction = 0.5;
    for (int bisection = 0; bisection < kBisections; ++bisection) {
      const double value =
          between(points_[k - 1], points_[k], fraction).values_of({&surfaces_[surface], 1})[0];
      fraction -= std::copysign(std::ldexp(0.25, -bisection), value * values_[k][surface]);
    }
    return fraction;
  }

  std::vector<SamplePoint> points_;
  std::vector<Expr> surfaces_;
  std::vector<std::vector<double>> values_;  // Of each surface at each point.
};

}  // namespace

std::vector<Expr> declare_switches(std::span<const TypedSwitch> uses, Model& model) {
  const Surfaces surfaces(uses, model);
  // The plainest form of a surface stands for the rest: x - d, say, for k (x - d), where k may be
  // 0.
  std::vector<std::size_t> order(uses.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return uses[a].depth < uses[b].depth; });

  std::vector<Expr> meanings(uses.size());
  std::vector<std::size_t> declared;
  const auto merge = [&](std::size_t use, std::size_t known) {
    if (uses[use].outside != uses[known].outside) return false;
    const auto side = surfaces.orientation(use, known);
    if (side) meanings[use] = (1 - *side) / 2 + *side * meanings[known];
    return side.has_value();
  };
  for (const std::size_t use : order) {
    if (std::any_of(declared.begin(), declared.end(),
                    [&](auto known) { return merge(use, known); }))
      continue;
    if (declared.size() == kMostSwitches) {
      throw TypedModelError(
          uses[use].place,
          fmt::format("a model may switch on at most {} different surfaces", kMostSwitches));
    }
    declared.push_back(use);
    const Expr argument = substitute({&uses[use].argument, 1}, VariableKind::mode,
                                     [&](const Expr& /*mode*/, int k) { return meanings[k]; })[0];
    meanings[use] = uses[use].outside ? model.outside(argument) : model.step(argument);
  }
  for (const std::size_t use : declared) {
    if (const auto other = surfaces.coincident(use, declared)) {
      throw TypedModelError(
          uses[std::max(use, *other)].place,
          "this switch acts at the same place as an earlier one that is written in another "
          "way; write both with the same expression, and both with outside or neither");
    }
  }
  return meanings;
}

std::optional<Expr> as_switch_of(const Model& model, const TypedSwitch& use) {
  std::vector<TypedSwitch> all = {use};
  all[0].argument = substitute(choose_variant({&use.argument, 1}, true), VariableKind::mode,
                               [inner = plain_surfaces(model)](const Expr& /*mode*/, int k) {
                                 return (1 + sign(inner[k])) / 2;
                               })[0];
  for (const Expr& surface : plain_surfaces(model)) all.push_back({surface, false, 0, {}});
  const Surfaces surfaces(all, model);
  std::optional<Expr> meaning;
  rewrite(model.rates, [&](const Expr& node) -> std::optional<Expr> {
    if (meaning || node.op() != Op::either || node.right().op() != Op::variable ||
        !node.right().depends_on(VariableKind::mode))
      return std::nullopt;
    if (const auto side = surfaces.orientation(0, 1 + node.right().variable().index))
      meaning = (1 - *side) / 2 + *side * node;
    return std::nullopt;
  });
  return meaning;
}

}  // namespace graze::model
