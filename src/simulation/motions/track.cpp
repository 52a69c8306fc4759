#include "simulation/motions/track.hpp"

#include <bit>
#include <utility>

namespace graze::simulation {
namespace {

constexpr int kRemembered = kSettling.longest_period + 1;

}  // namespace

Track::Track(const StateSpace& space, double value, State state)
    : flight{value, std::move(state)},
      space_(&space),
      n_(space.states()),
      history_(static_cast<std::size_t>(kRemembered) * n_) {
  space.wrap(flight.state, now_.turns);
  std::ranges::copy(flight.state, history_.begin());
}

const double* Track::earlier(int periods) const {
  return &history_[static_cast<std::size_t>((age_ - periods) % kRemembered) * n_];
}

double Track::size_of(const Stage& stage) const {
  double size = 0;
  for (int c = 0; c < n_; ++c) {
    if (!space_->is_angle[c]) size = std::max(size, stage.extent.peak(c) / space_->sizes[c]);
  }
  return size;
}

bool Track::is_growing() const {
  return before_.periods > 0 && size_of(now_) > kSettling.growing * size_of(before_);
}

void Track::take_off(bool to_be_judged) {
  if (!is_due_for_a_look()) return;
  looks_growing_ = is_growing() ? looks_growing_ + 1 : 0;
  flight.has_chattered = false;
  looks_with_variation_ += has_variation() ? 1 : 0;
  before_ = std::exchange(now_, {{}, std::vector<double>(n_), std::vector<int>(n_)});
  // 16, 32, 48, 64, 96, 128, 192, ...
  next_look_ = age_ + std::max<int>(kSettling.leg, std::bit_floor(unsigned(age_)) / 2);
  if (!to_be_judged || has_variation() || age_ < kSettling.age_of_variation) return;
  for (int c = 0; c < n_; ++c)
    flight.state.push_back(space_->sizes[c] * std::sin(1.0 + 2 * c) * std::sqrt(2.0 / n_));
}

bool Track::note_period() {
  flight.phase = 0;

  space_->wrap(flight.state, now_.turns);
  now_.extent.include(flight.extent);
  ++now_.periods;
  const double* last = earlier(0);
  double* next = &history_[static_cast<std::size_t>(++age_ % kRemembered) * n_];
  for (int c = 0; c < n_; ++c) {
    const double stride = space_->difference(c, flight.state[c], last[c]);
    now_.strides[c] += stride * stride;
    next[c] = flight.state[c];
  }
  if (has_variation()) {
    double length = std::numeric_limits<double>::min();
    for (int c = 0; c < n_; ++c)
      length = std::hypot(length, flight.state[n_ + c] / space_->sizes[c]);
    for (int c = 0; c < n_; ++c) flight.state[n_ + c] /= length;
    if (looks_with_variation_ > 0) {
      growth_ += std::log(length);
      ++periods_grown_;
    }
  }
  return age_ % kSettling.leg != 0;
}

std::optional<Track::Recurrence> Track::recurrence() const {
  if (age_ == 0) return std::nullopt;
  const std::vector<double> scales = space_->scales(now_.extent);
  double nearest = 1;
  for (int k = 1; k <= std::min(kSettling.longest_period, age_ / 2); ++k) {
    double distance = space_->distance(earlier(0), earlier(k), scales);
    // Chaos comes back by chance, but seldom for long.
    for (int back = 1; back < std::min(k, kRemembered - k) && distance < nearest; ++back)
      distance = std::max(distance, space_->distance(earlier(back), earlier(back + k), scales));
    if (distance < kSettling.nearly_repeats * nearest) {
      // One that settles on a doubled orbit may nearly repeat after half its periods too.
      for (; 2 * k <= std::min(kSettling.longest_period, age_); k *= 2) {
        const double doubled = space_->distance(earlier(0), earlier(2 * k), scales);
        if (doubled >= kSettling.nearly_repeats * distance || distance < kSettling.repeats) break;
        distance = doubled;
      }
      return Recurrence{k, distance};
    }
    nearest = std::min(nearest, distance);
  }
  return std::nullopt;
}

bool Track::repeats_within(double distance) const {
  const std::optional<Recurrence> again = recurrence();
  return again && again->distance < distance;
}

double Track::stride_ratio() const {
  const std::vector<double> scales = space_->scales(now_.extent);
  const auto mean_square = [&](const Stage& stage) {
    double sum = std::numeric_limits<double>::min();
    for (int c = 0; c < n_; ++c) sum += stage.strides[c] / (scales[c] * scales[c] * stage.periods);
    return sum;
  };
  return std::sqrt(mean_square(now_) / mean_square(before_));
}

bool Track::is_dying_down() const {
  return before_.periods == 0 || stride_ratio() < kSettling.dying_down ||
         size_of(now_) < kSettling.dying_down * size_of(before_);
}

std::optional<MotionKind> Track::kind_by_growth(bool last) const {
  if (is_dying_down() || repeats_within(kSettling.all_but_repeats)) return std::nullopt;
  if (growth_ > kSettling.chaotic_growth)
    return age_ < kSettling.age_of_chaos ? std::nullopt : std::optional(MotionKind::chaotic);
  // A motion on a torus may lock after more periods than are looked for.
  if (growth_ < -kSettling.chaotic_growth)
    return last ? std::optional(MotionKind::periodic) : std::nullopt;
  if (age_ < kSettling.age_of_torus) return std::nullopt;
  const bool steady =
      std::abs(growth_) <
          kSettling.bounded_growth * std::log(1.0 * age_ / kSettling.age_of_variation) &&
      std::abs(stride_ratio() - 1) < kSettling.steady &&
      space_->distance(extent(), space_->wrapped(before_.extent)) < kSettling.steady;
  return steady || last ? std::optional(MotionKind::quasiperiodic) : std::nullopt;
}

// Newton's method has failed on it, so it is mostly one of a family of orbits. It may also have
// started right on an unstable one.
std::optional<Motion> Track::exact_orbit(int periods, double period) const {
  const double rate = growth_ / periods_grown_;

  Motion motion{
      .periods = periods,
      .extent = extent(),
      .lyapunov = rate / period,
      .is_stable_orbit = rate < -kSettling.attracting && growth_ < -kSettling.chaotic_growth,
      .chatters = flight.has_chattered};
  if (std::abs(rate) > kSettling.indifferent && !motion.is_stable_orbit) return std::nullopt;
  for (int k = periods - 1; k >= 0; --k) motion.points.emplace_back(earlier(k), earlier(k) + n_);
  for (const int turns : now_.turns)
    motion.turns.push_back(static_cast<int>(std::lround(1.0 * turns * periods / now_.periods)));
  return motion;
}

std::optional<Motion> Track::verdict(double period, bool last) const {
  if (is_growing()) {
    if (looks_growing_ < kSettling.looks_growing || age_ < kSettling.age_to_judge ||
        size_of(now_) < kSettling.far_out)
      return std::nullopt;
    return Motion{MotionKind::unbounded};
  }
  if (periods_grown_ == 0) return std::nullopt;
  if (const auto again = recurrence(); again && again->distance < kSettling.repeats)
    return exact_orbit(again->periods, period);

  const std::optional<MotionKind> kind = kind_by_growth(last);
  if (!kind) return std::nullopt;
  Motion motion{.kind = *kind,
                .points = {state()},
                .extent = extent(),
                .lyapunov = growth_ / (periods_grown_ * period)};
  // Chaos may turn either way at random.
  const double by_chance = kind == MotionKind::chaotic ? 3 * std::sqrt(now_.periods) : 1;
  for (const int turns : now_.turns)
    motion.turns.push_back(std::abs(turns) > by_chance ? std::clamp(turns, -1, 1) : 0);
  return motion;
}

}  // namespace graze::simulation
