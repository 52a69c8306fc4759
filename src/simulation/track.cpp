#include "simulation/track.hpp"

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
  flight.may_stick = true;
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

void Track::take_off() {
  const bool grows = before_.periods > 0 && size_of(now_) > kSettling.growing * size_of(before_);
  looks_growing_ = grows ? looks_growing_ + 1 : 0;
  before_ = std::exchange(now_, {{}, std::vector<double>(n_), std::vector<int>(n_)});
  // 16, 32, 48, 64, 96, 128, 192, ...
  next_look_ = age_ + std::max<int>(kSettling.first_age, std::bit_floor(unsigned(age_)) / 2);
  if (age_ < kSettling.age_of_variation || has_variation()) return;
  for (int c = 0; c < n_; ++c)
    flight.state.push_back(space_->sizes[c] * std::sin(1.0 + 2 * c) * std::sqrt(2.0 / n_));
}

bool Track::note_period() {
  flight.phase = 0;
  periods_stuck_ = std::exchange(flight.has_stuck, false) ? periods_stuck_ + 1 : 0;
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
    growth_ += std::log(length);
    ++periods_grown_;
  }
  return age_ < next_look_;
}

std::optional<Track::Recurrence> Track::recurrence() const {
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
  if (age_ < kSettling.age_to_judge || is_dying_down()) return std::nullopt;
  if (growth_ > kSettling.chaotic_growth) return MotionKind::chaotic;
  // A motion on a torus may lock after more periods than are looked for.
  if (growth_ < -kSettling.chaotic_growth)
    return last ? std::optional(MotionKind::periodic) : std::nullopt;
  const bool steady =
      std::abs(growth_) < kSettling.bounded_growth &&
      std::abs(stride_ratio() - 1) < kSettling.steady &&
      space_->distance(extent(), space_->wrapped(before_.extent)) < kSettling.steady;
  return steady || last ? std::optional(MotionKind::quasiperiodic) : std::nullopt;
}

std::optional<Motion> Track::verdict(double period, bool last) const {
  if (age_ < kSettling.age_to_wait) return std::nullopt;
  if (looks_growing_ >= kSettling.looks_growing &&
      size_of(now_) > kSettling.growing * size_of(before_)) {
    if (size_of(now_) < kSettling.far_out) return std::nullopt;
    return Motion{MotionKind::unbounded};
  }
  if (!has_variation()) return std::nullopt;

  Motion motion{.points = {state()}, .turns = std::vector<int>(n_), .extent = extent()};
  motion.lyapunov = growth_ / (periods_grown_ * period);
  const std::optional<Recurrence> again = recurrence();
  if (again && again->distance < kSettling.exactly_repeats) {
    // It is one of a family of orbits, or has started right on an unstable one.
    if (growth_ > kSettling.bounded_growth) return std::nullopt;
    motion.periods = again->periods;
  } else if (const std::optional<MotionKind> kind = kind_by_growth(last)) {
    motion.kind = *kind;
  } else {
    return std::nullopt;
  }
  for (int c = 0; c < n_ && motion.kind != MotionKind::chaotic; ++c) {
    const int turns = now_.turns[c];
    motion.turns[c] =
        motion.periods > 0
            ? static_cast<int>(std::lround(1.0 * turns * motion.periods / now_.periods))
            : std::clamp(turns / 2, -1, 1);
  }
  return motion;
}

}  // namespace graze::simulation
