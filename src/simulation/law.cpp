#include "simulation/law.hpp"

#include <algorithm>
#include <cmath>

#include "orbit/mesh/grid.hpp"

namespace graze::simulation {

using orbit::EventKind;
using orbit::Mode;
using orbit::Side;
using enum Flow::Reading;

Law::Law(Flow& flow, const std::vector<double>& parameters, Flight& flight,
         std::span<const double> sizes, double tolerance)
    : flow_(flow),
      parameters_(parameters),
      flight_(flight),
      sizes_(sizes),
      share_(std::max(kIntegrator.on_surface * tolerance, kIntegrator.rounding)),
      n_(static_cast<int>(sizes.size())),
      inputs_(3 * sizes.size()),
      mode_(flight.mode.value_or(Mode())) {
  std::ranges::copy(flight.state, inputs_.begin());
}

void Law::read() {
  std::ranges::copy(sizes_, inputs_.begin() + 2 * n_);
  readings_ = &flow_.readings(mode_.holds());
  readings_->run(orbit::node_at(inputs_, flight_.phase, mode_, parameters_));
}

void Law::apply(model::Tape& map, Mode mode) {
  map.run(orbit::node_at(inputs_, flight_.phase, mode, parameters_));
  for (int c = 0; c < 2 * n_; ++c) inputs_[c] = map.value(c);
}

void Law::add_field(double lead) {
  for (int c = 0; c < n_; ++c)
    inputs_[n_ + c] += lead * readings_->value(flow_.surfaces() * kReadings + c);
}

void Law::keep_on_surfaces() {
  if (mode_.holds() != 0) apply(flow_.projection(mode_.holds()), mode_);
  std::copy_n(inputs_.begin(), flight_.state.size(), flight_.state.begin());
}

// Along the normal, to the surface or as far again beyond it. Returns whether it was within.
bool Law::move_out(int surface, bool mirrored) {
  read();
  const double depth = reading(surface, kLevel);
  if (!(depth > near(surface))) return false;
  const model::Switch& barrier = flow_.model().switches[surface];
  const std::vector<double> given = inputs_;
  std::vector<double> normal(n_);
  double square = 0;
  for (int c = 0; c < n_; ++c) {
    if (barrier.kind == model::Switch::Kind::limit && c != barrier.state) continue;
    std::fill_n(&inputs_[n_], n_, 0.0);
    inputs_[n_ + c] = sizes_[c];
    read();
    normal[c] = reading(surface, kVariation);
    square += normal[c] * normal[c];
  }
  inputs_ = given;
  for (int c = 0; c < n_; ++c)
    inputs_[c] -= (mirrored ? 2 : 1) * depth * normal[c] / square * sizes_[c];
  return true;
}

void Law::start() {
  constexpr int kRounds = 30;
  constexpr int kMirrored = 3;  // Between near walls, mirroring might never end.
  bool moved = true;
  for (int round = 0; moved && round < kRounds; ++round) {
    moved = false;
    for (int k = 0; k < flow_.surfaces(); ++k) {
      if (flow_.model().switches[k].is_barrier()) {
        moved = move_out(k, is_wall(k) && round < kMirrored) || moved;
      } else if (flow_.exact()) {
        read();
        mode_ = mode_.with(k, reading(k, kLevel) > 0 ? Side::on : Side::off);
      }
    }
  }
  settle();
  finish();
}

void Law::strike(int wall, double lead) {
  const double speed = reading(wall, kRate);
  inputs_[2 * n_] = -lead;
  apply(flow_.jump(wall), mode_);
  read();
  if (reading(wall, kLevel) < -near(wall)) return;
  const double rebound = -reading(wall, kRate);
  if (rebound < -still(wall) && rebound < -share_ * speed) flight_.trouble = Trouble::closing;
  if (rebound > kIntegrator.rounding * speed + kIntegrator.rounding * reading(wall, kRateTerms) &&
      is_drawn_back(wall))
    flight_.has_chattered = true;
}

// A neighbouring motion gets there earlier by g_x y / g', and has the new field for that long.
orbit::SegmentEvent Law::meet(int guard_index) {
  const int surface = guard_index % flow_.surfaces();
  if (mode_.holds() != 0) apply(flow_.projection(mode_.holds()), mode_);
  read();
  for (int k = 0; k < flow_.surfaces(); ++k) {
    if (k != surface && !mode_.is_held(k) && std::abs(guard(k, kLevel)) <= near(k) &&
        guard(k, kRate) < -still(k))
      left_alone_ = left_alone_.across(k);
  }
  const bool released = mode_.is_held(surface);
  const double speed = reading(surface, kRate);
  const double lead =
      released || std::abs(speed) <= still(surface) ? 0 : reading(surface, kVariation) / speed;
  add_field(-lead);
  if (released) {
    mode_ = mode_.with(surface, guard_index == surface ? Side::off : Side::on);
    left_alone_ = left_alone_.across(surface);
  } else if (is_wall(surface) && speed > 0) {
    strike(surface, lead);
  }
  met_ = surface;
  settle();
  add_field(lead);
  finish();
  return {released ? EventKind::release : EventKind::crossing, surface};
}

// Whether a motion on a surface is about to go to its other side, or would rise from it too little
// to count.
bool Law::is_drawn_back(int surface) {
  const double rate = guard(surface, kRate);
  const double curvature = guard(surface, kCurvature);
  if (rate < -still(surface)) return true;
  if (curvature >= -kIntegrator.rounding * reading(surface, kRateTerms)) return false;
  return rate <= still(surface) ||
         (flow_.order(surface) == 2 && rate * rate < -2 * curvature * near(surface));
}

Side Law::side_if_held(int surface) {
  const bool barrier = flow_.model().switches[surface].is_barrier();
  // Only a jump can have taken it off.
  if (surface != met_ && !turned_.is_on(surface)) {
    const double level = reading(surface, kLevel);
    const double rate = flow_.order(surface) == 2 ? reading(surface, kRate) : 0;
    if (std::abs(level) > near(surface) || std::abs(rate) > still(surface))
      return !barrier && (std::abs(level) > near(surface) ? level : rate) > 0 ? Side::on
                                                                              : Side::off;
  }
  const double reaction = reading(surface, kReaction);
  if (reaction >= -share_ * reading(surface, kReactionTerms) &&
      (barrier ? std::isfinite(reaction) : reaction <= 1 + share_))
    return Side::held;
  // If it came here as neither side would do, then nothing does. It goes on as it is.
  if (turned_.is_on(surface) && !std::isfinite(reaction))
    left_alone_ = left_alone_.with(surface, Side::on);
  // A rebound that seemed too low to count does count if the surface cannot hold the motion, as
  // that of a continuous force never can.
  const double rate = reading(surface, kRate);
  if (turned_.is_on(surface) && std::isfinite(reaction) && !barrier && flow_.order(surface) == 2 &&
      std::abs(rate) > still(surface)) {
    left_alone_ = left_alone_.with(surface, Side::on);
    return rate > 0 ? Side::on : Side::off;
  }
  return !barrier && reaction > 1 ? Side::on : Side::off;
}

Side Law::side_if_free(int surface) {
  const Side own = mode_.side(surface);
  const Side other = own == Side::on ? Side::off : Side::on;
  const bool barrier = flow_.model().switches[surface].is_barrier();
  const double level = guard(surface, kLevel);
  // The surface that was met is reached only to the tolerance.
  const double reach = surface == met_ && !is_wall(surface) ? model::kInfinity : near(surface);
  const double allowed =
      surface == met_ ? std::sqrt(share_) * reading(surface, kLevelTerms) : near(surface);
  const double slack = flight_.slack.empty() ? 0 : flight_.slack[surface];
  if (level > std::max(reach, allowed) || left_alone_.is_on(surface)) return own;
  if (level < -std::max(reach, allowed) - slack && !turned_.is_on(surface)) {
    if (!barrier) return other;
    if (is_wall(surface)) flight_.trouble = Trouble::in_wall;
    move_out(surface, false);
    read();
  }
  if (!is_drawn_back(surface)) return own;
  if (is_wall(surface) && surface != met_ && guard(surface, kRate) < -still(surface)) return own;
  const bool tried = turned_.is_on(surface);
  turned_ = turned_.with(surface, Side::on);
  if (!barrier && !tried) return other;
  return flow_.order(surface) > 0 ? Side::held : own;
}

void Law::settle() {
  for (int changes = 0; flight_.trouble == Trouble::none; ++changes) {
    if (changes > kIntegrator.most_events + 4 * flow_.surfaces())
      flight_.trouble = Trouble::ambiguous;
    read();
    const Mode before = mode_;
    // A surface that cannot hold spoils the readings of all others.
    for (const bool held : {true, false}) {
      for (int k = 0; k < flow_.surfaces() && mode_ == before; ++k) {
        if (flow_.is_exact(k) && mode_.is_held(k) == held)
          mode_ = mode_.with(k, held ? side_if_held(k) : side_if_free(k));
      }
    }
    if (mode_ == before) break;
  }
  if (flow_.is_ambiguous(mode_.holds())) flight_.trouble = Trouble::ambiguous;
}

// A guard that starts at zero may be below it by its errors.
void Law::finish() {
  flight_.mode = mode_;
  keep_on_surfaces();
  if (mode_.holds() != 0) read();
  const int surfaces = flow_.surfaces();
  flight_.slack.assign(2 * static_cast<std::size_t>(surfaces), 0);
  for (int k = 0; k < surfaces; ++k) {
    if (mode_.is_held(k)) {
      const double rounding = kIntegrator.rounding * reading(k, kReactionTerms);
      flight_.slack[k] = std::max(0.0, -reading(k, kReaction)) + rounding;
      flight_.slack[surfaces + k] = std::max(0.0, reading(k, kReaction) - 1) + rounding;
    } else if (flow_.is_exact(k) && guard(k, kLevel) <= near(k)) {
      const bool lingers =
          std::abs(guard(k, kRate)) <= still(k) || (k == met_ && guard(k, kRate) < 0);
      flight_.slack[k] = std::max(0.0, -guard(k, kLevel)) + (lingers ? near(k) : 0);
    }
  }
}

}  // namespace graze::simulation
