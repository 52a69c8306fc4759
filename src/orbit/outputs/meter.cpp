#include "orbit/outputs/meter.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "expression/calculus.hpp"

namespace graze::orbit {
namespace {

using model::Expr;
using model::Measure;
using model::VariableKind;

constexpr int kUsualHalvings = 24;
constexpr int kMostHalvings = 40;
constexpr double kGrowthAtPole = 0.01;
constexpr int kMostPieces = 200'000;
constexpr double kLongestTurn = 3;  // Of a harmonic within a piece, for Gauss's rule.
constexpr double kZero = 1e-13;     // Of the signal's size: a sum below this is rounding error.

std::vector<Expr> values_of(const model::Outputs& outputs) {
  std::vector<Expr> values;
  for (const model::Output& output : outputs.list) values.push_back(output.value);
  return values;
}

}  // namespace

Meter::Meter(const model::Model& model, const model::Outputs& outputs, bool exact,
             std::uint64_t holds)
    : model_(model), outputs_(outputs), exact_(exact), values_(values_of(outputs)) {
  if (holds != 0 || model.has_barriers()) field_.emplace(model, exact, holds);

  for (const model::Switch& each : model.switches)
    surfaces_.push_back(model::choose_variant({&each.surface, 1}, exact)[0]);
  for (const Expr& surface : outputs.surfaces) surfaces_.push_back(variant(surface));
  for (const model::Reading& reading : outputs.readings) {
    signals_.emplace_back(variant(reading.signal));
    std::vector<int>& own = own_switches_.emplace_back(needs_of(variant(reading.signal)).switches);
    std::erase_if(own, [&](int k) { return k < std::ssize(model.switches); });
  }
  Expr all = 0;
  for (const model::Output& output : outputs.list) {
    needs_.push_back(needs_of(output.value));
    all = all + output.value;
  }
  for (const int k : needs_.emplace_back(needs_of(all)).switches) levels_.emplace(k, surfaces_[k]);
  variables_.resize(model.parameters.size() + 1 + outputs.readings.size());
  sizes_.resize(outputs.readings.size());
}

// While the motion sticks, a switch has the value that keeps it on its surface.
Expr Meter::variant(const Expr& expression) const {
  const Exprs chosen = model::choose_variant({&expression, 1}, exact_);
  return field_ ? field_->with_reactions(chosen)[0] : chosen[0];
}

const Mirror& Meter::mirror() { return mirror_ ? *mirror_ : mirror_.emplace(model_, exact_); }

Meter& Meter::suited_to(const Orbit& orbit) {
  std::uint64_t holds = orbit.mesh.holds();
  if (holds == 0 || outputs_.list.empty()) return *this;
  if (orbit.mesh.span.half) holds = mirror().with_images(holds);
  if (field_ && field_->holds() == holds) return *this;
  std::unique_ptr<Meter>& other = holding_[holds];
  if (!other) other = std::make_unique<Meter>(model_, outputs_, exact_, holds);
  return *other;
}

Meter::Needs Meter::needs_of(const Expr& expression) const {
  std::set<int> states;
  std::set<int> switches;
  std::set<int> readings;
  for (std::vector<Expr> open = {expression}; !open.empty();) {
    const Expr next = open.back();
    open.pop_back();
    for (const int c : model::variables_in(next, VariableKind::state)) states.insert(c);
    for (const int k : model::variables_in(next, VariableKind::mode)) {
      if (switches.insert(k).second) open.push_back(surfaces_[k]);
    }
    for (const int index : model::variables_in(next, VariableKind::parameter)) {
      const int k = index - static_cast<int>(model_.parameters.size()) - 1;
      if (k >= 0 && readings.insert(k).second) open.push_back(variant(outputs_.readings[k].signal));
    }
  }
  return {{states.begin(), states.end()},
          {switches.begin(), switches.end()},
          {readings.begin(), readings.end()}};
}

Outputs Meter::read(const Orbit& orbit, double tolerance) {
  if (outputs_.list.empty()) return {amplitude_of(model_, orbit)};
  if (Meter& other = suited_to(orbit); &other != this) return other.read(orbit, tolerance);
  take(orbit, needs_.back(), tolerance);
  values_.run(model::Node{.parameters = variables_.data()});
  Outputs all(count(), variables_[model_.parameters.size()]);
  for (int k = 1; k < std::ssize(all); ++k) all[k] = values_.value(k - 1);
  return all;
}

Meter::Level Meter::read(const Orbit& orbit, int k, double tolerance) {
  if (k == kAmplitude) {
    const double amplitude = amplitude_of(model_, orbit);
    return {amplitude, amplitude};
  }
  if (Meter& other = suited_to(orbit); &other != this) return other.read(orbit, k, tolerance);
  take(orbit, needs_[k - 1], tolerance);
  const auto value = [&] {
    values_.run(model::Node{.parameters = variables_.data()});
    return values_.value(k - 1);
  };
  constexpr double kProbe = 1e-7;
  Level level{value(), std::abs(value())};
  for (const int reading : needs_[k - 1].readings) {
    double& variable = variables_[model_.parameters.size() + 1 + reading];
    const double kept = std::exchange(variable, variable + kProbe * sizes_[reading]);
    level.size = std::fmax(level.size, std::abs(value() - level.value) / kProbe);
    variable = kept;
  }
  return level;
}

double Meter::rise(int k, double from, double to) const {
  const double wrap = k == kAmplitude ? 0 : outputs_.list[k - 1].wrap;
  return wrap > 0 ? std::remainder(to - from, wrap) : to - from;
}

void Meter::take(const Orbit& orbit, const Needs& needs, double tolerance) {
  const std::size_t first = model_.parameters.size();
  std::copy_n(orbit.parameters.begin(), first, variables_.begin());
  variables_[first] = amplitude_of(model_, orbit);
  if (needs.readings.empty()) return;
  whole_.cover(orbit, needs.states);
  if (orbit.mesh.holds() != 0) whole_.set_holds(static_cast<int>(model_.switches.size()), mirror());
  // The model's switches change only at mesh points.
  for (const int k : needs.switches) {
    if (k < std::ssize(model_.switches))
      whole_.set_mode(k, levels_.at(k).evaluate(whole_, variables_.data()));
  }
  for (const int k : needs.readings) variables_[first + 1 + k] = take(k, tolerance);
}

void Meter::cut(std::span<const Place> places) {
  if (places.empty()) return;
  if (!std::exchange(is_cut_, true)) cut_ = whole_;
  cut_.cut(places);
}

// A signal that needs very short pieces has a pole, or else a jump, as where the tail of a smoothed
// switch is rounded to zero. Only at a pole does its size go on growing.
bool Meter::resolve(Signal& signal, double tolerance) {
  double earlier_size = model::kInfinity;
  for (int halvings = 0; pieces().count() < kMostPieces; ++halvings) {
    signal.evaluate(pieces(), variables_.data());
    const std::vector<Place> middles = signal.unresolved(tolerance);
    if (halvings == kUsualHalvings) earlier_size = signal.size();
    if (middles.empty() || halvings == kMostHalvings)
      return signal.size() <= (1 + kGrowthAtPole) * earlier_size;
    cut(middles);
  }
  return false;
}

double Meter::take(int reading, double tolerance) {
  const auto [measure, expression, order] = outputs_.readings[reading];
  is_cut_ = false;
  for (const int k : own_switches_[reading]) {
    Signal& level = levels_.at(k);
    if (!resolve(level, tolerance)) return NAN;
    cut(level.zeros());
    pieces().set_mode(k, level.evaluate(pieces(), variables_.data()));
  }
  std::vector<Place> places;
  for (int k = 0; order > 0 && k < pieces().count(); ++k) {
    const double parts = order * pieces().lengths()[k] / kLongestTurn;
    for (int part = 1; part < parts; ++part) places.push_back({k, part / std::ceil(parts)});
  }
  cut(places);

  Signal& signal = signals_[reading];
  if (!resolve(signal, tolerance) || !signal.is_periodic()) return NAN;
  sizes_[reading] = signal.size();
  const auto cleaned = [&](double value) {
    return std::abs(value) > kZero * signal.size() ? value : 0;
  };
  if (measure == Measure::peak) return std::max(signal.extreme(1), 0 - signal.extreme(-1));
  if (measure == Measure::highest) return signal.extreme(1);
  if (measure == Measure::lowest) return signal.extreme(-1);
  if (measure == Measure::mean) return cleaned(signal.mean());
  if (measure == Measure::rms) return std::sqrt(signal.mean_square());

  // The orbit has only the harmonics of its own period.
  const double cycles = order * whole_.orbit().mesh.span.periods;
  const bool fits = std::abs(std::remainder(cycles, 1)) < 1e-9 * cycles;
  const std::complex<double> phasor = fits ? signal.harmonic(order) : 0;
  const double amplitude = std::abs(phasor);
  if (measure == Measure::harmonic) return cleaned(amplitude);
  sizes_[reading] = signal.size() / amplitude;
  return amplitude > tolerance * signal.size() ? std::atan2(cleaned(phasor.imag()), phasor.real())
                                               : NAN;
}

}  // namespace graze::orbit
