#include "model/typed/harmonics.hpp"

#include <fmt/format.h>

#include <cmath>
#include <random>

#include "expression/calculus.hpp"
#include "model/symmetry.hpp"

namespace graze::model {
namespace {

constexpr double kHighestHarmonic = 1000;

[[noreturn]] void refuse_time(const Place& place, std::string_view cause) {
  throw TypedModelError(
      place, fmt::format("this is not periodic in t with the model's frequency: {}", cause));
}

double value_at(const Expr& expression, std::span<const double> parameters) {
  return evaluate({&expression, 1}, {{}, parameters, 0, {}})[0];
}

}  // namespace

bool is_fixed(const Expr& expression) {
  return !expression.depends_on(VariableKind::state) &&
         !expression.depends_on(VariableKind::phase) && !expression.depends_on(VariableKind::mode);
}

Expr without_time(const LinearInTime& value) {
  if (!value.slope.is(0)) {
    refuse_time(value.time,
                "t may appear only inside sin, cos or tan, times numbers and parameters");
  }
  return value.rest;
}

LinearInTime combine(Op op, const LinearInTime& a, const LinearInTime& b) {
  const Expr rest = Expr::apply(op, a.rest, b.rest);
  const Place& time = a.slope.is(0) ? b.time : a.time;
  const auto scales = [](const LinearInTime& factor) {
    return factor.slope.is(0) && is_fixed(factor.rest);
  };
  if (op == Op::add || op == Op::subtract || op == Op::negate) {
    return {rest, Expr::apply(op, a.slope, b.slope), time};
  }
  if (op == Op::multiply && scales(a)) return {rest, a.rest * b.slope, time};
  if ((op == Op::multiply || op == Op::divide) && scales(b)) {
    return {rest, Expr::apply(op, a.slope, b.rest), time};
  }
  without_time(a);
  without_time(b);
  return {rest};
}

Harmonics::Harmonics(const Expr& frequency, std::size_t parameter_count) {
  constexpr int kTries = 200;
  constexpr std::size_t kSamples = 12;
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every rank must draw the same
  const auto draw = [&] { return static_cast<double>(random()) / std::minstd_rand::max() - 0.5; };
  std::vector<double> parameters(parameter_count);
  for (int attempt = 0; attempt < kTries && samples_.size() < kSamples; ++attempt) {
    // Ever more widely spread, and every other time of either sign.
    for (double& value : parameters) {
      value = std::copysign(std::exp((2 + attempt / 4.0) * draw()), attempt % 2 == 0 ? 1 : draw());
    }
    const double value = value_at(frequency, parameters);
    if (std::isnormal(value) && value > 0) samples_.emplace_back(parameters, value);
  }
  if (samples_.size() < 2) {
    throw TypedModelError({Place::Part::frequency, 0, 0}, "the frequency must be positive");
  }
}

double Harmonics::harmonic_of(const LinearInTime& angle) const {
  constexpr double kRounding = 1e-12;
  std::optional<double> found;
  bool fixed = true;
  for (const auto& [parameters, frequency] : samples_) {
    const double ratio = value_at(angle.slope, parameters) / frequency;
    if (std::isnan(ratio)) continue;
    found = found.value_or(ratio);
    fixed = fixed && std::abs(ratio - *found) <= kRounding * std::abs(ratio);
  }
  if (!found || !fixed) {
    refuse_time(
        angle.time,
        "the factor of t must be a whole number times the frequency, whatever the parameters");
  }
  const double harmonic = std::round(2 * *found) / 2;
  if (std::abs(harmonic) > kHighestHarmonic) {
    throw TypedModelError(
        angle.time,
        fmt::format("the factor of t is more than {} times the frequency", kHighestHarmonic));
  }
  if (std::abs(*found - harmonic) > kRounding * std::abs(harmonic)) {
    refuse_time(
        angle.time,
        fmt::format(
            "the factor of t is {:.13g} times the frequency, and must be a whole number times it",
            *found));
  }
  return harmonic;
}

Expr Harmonics::apply(Op op, const LinearInTime& angle) {
  if (angle.slope.is(0)) return Expr::apply(op, angle.rest);
  Expr wave = Expr::apply(op, harmonic_of(angle) * Model::phase() + angle.rest);
  waves_.try_emplace(wave.identity(), wave, angle.time);
  return wave;
}

void Harmonics::require_periodic(Expr expression) const {
  if (is_periodic(expression)) return;
  // Down to the wave that is to blame.
  while (!waves_.contains(expression.identity())) {
    expression = is_periodic(expression.left()) ? expression.right() : expression.left();
  }
  refuse_time(waves_.at(expression.identity()).second,
              "this term repeats only after two periods; halve the frequency");
}

}  // namespace graze::model
