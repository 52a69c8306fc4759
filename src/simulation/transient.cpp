#include "simulation/transient.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "orbit/adaptation/mesh_design.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::simulation {
namespace {

using model::Buffer;
using orbit::Orbit;

// Relative to each state's size. Newton's method converges from further than this.
constexpr double kRepeats = 2e-3;
constexpr double kEscaped = 1e60;  // In any units.
constexpr int kMostPeriods = 240;  // A damping ratio of 0.005 needs about so many.
// In a period. If every motion blows up, the step may have been too long for the system.
constexpr std::array kSteps = {128, 2048};

// Fixed steps, for many motions abreast. It gives only guesses, so it may step across a switch.
class Integrator {
 public:
  Integrator(VectorField& field, const std::vector<double>& parameters, const States& states,
             int steps)
      : field_(field),
        parameters_(parameters),
        steps_(steps),
        motions_(field.model(), static_cast<int>(states.size())) {
    for (int k = 0; k < std::ssize(x_); ++k)
      motions_.states[k] = states[k % size_ % states.size()][k / size_];
  }

  // Keeps the states before each step and after the last.
  void advance(int periods) {
    history_.assign(1, x_);
    const std::vector lengths(size_, 2 * std::numbers::pi / steps_);
    std::fill(motions_.phases.begin(), motions_.phases.end(), 0.0);
    for (int step = 0; step < periods * steps_; ++step) {
      field_.step(motions_, lengths, parameters_, false);
      history_.push_back(x_);
    }
  }

  [[nodiscard]] double state(int lane, int c) const { return x_[c * size_ + lane]; }
  [[nodiscard]] bool is_finite(int lane) const { return std::abs(x_[lane]) < kEscaped; }

  // From one motion at the start of the last advance, to another `periods` into it.
  [[nodiscard]] double distance(int lane, int other, int periods) const {
    double largest = 0;
    for (std::size_t first = 0; first < x_.size(); first += size_) {
      double size = std::numeric_limits<double>::min();
      for (std::size_t k = 0; k < history_.size(); k += 8)
        size = std::max(size, std::abs(history_[k][first + lane]));
      const double apart = history_[0][first + lane] - history_[periods * steps_][first + other];
      largest = std::max(largest, std::abs(apart) / size);
    }
    return largest;
  }

  [[nodiscard]] Orbit orbit_of(int lane, int periods, int degree) const {
    const orbit::Frame frame = orbit::uniform_frame({periods, false}, degree, periods * steps_ / 8);
    Orbit motion{frame.mesh, static_cast<int>(x_.size()) / size_, {}, frame.starts, parameters_};
    const std::vector<double> phases = orbit::node_phases(motion);
    for (std::size_t at = lane; at < x_.size(); at += size_) {
      for (const double phase : phases) {
        const double place = phase / (2 * std::numbers::pi) * steps_;
        const auto step = static_cast<std::size_t>(place);
        motion.values.push_back(
            std::lerp(history_[step][at], history_[step + 1][at], place - std::floor(place)));
      }
    }
    return motion;
  }

 private:
  VectorField& field_;
  const std::vector<double>& parameters_;
  int steps_;  // In a forcing period.
  Motions motions_;
  const int size_ = motions_.count;
  const Buffer& x_ = motions_.states;
  std::vector<Buffer> history_;
};

std::vector<Orbit> distinct_motions(const Integrator& motions, int count, int periods, int degree) {
  constexpr double kNearlyRepeats = 25 * kRepeats;
  std::vector<Orbit> found;
  std::vector<int> taken;
  for (int lane = 0; lane < count; ++lane) {
    if (!motions.is_finite(lane)) continue;
    int least = 1;
    while (least <= periods &&
           (periods % least != 0 || motions.distance(lane, lane, least) > kNearlyRepeats))
      ++least;
    if (least > periods && count > 1) continue;
    least = std::min(least, periods);
    const bool known = std::any_of(taken.begin(), taken.end(), [&](int other) {
      for (int shift = 0; shift < least; ++shift) {
        if (motions.distance(lane, other, shift) < kNearlyRepeats) return true;
      }
      return false;
    });
    if (known) continue;
    taken.push_back(lane);
    found.push_back(motions.orbit_of(lane, least, degree));
  }
  return found;
}

}  // namespace

std::vector<Orbit> settled_motions(VectorField& field, const std::vector<double>& parameters,
                                   const States& states, int periods, int degree,
                                   const std::function<void()>& heartbeat) {
  const int count = static_cast<int>(states.size());
  for (const int steps : kSteps) {
    Integrator motions(field, parameters, states, steps);
    bool any_finite = true;
    bool settled = false;
    for (int done = 0; done < kMostPeriods && any_finite && !settled; done += periods) {
      heartbeat();
      motions.advance(periods);
      any_finite = false;
      settled = true;
      for (int lane = 0; lane < count; ++lane) {
        if (!motions.is_finite(lane)) continue;
        any_finite = true;
        settled = settled && motions.distance(lane, lane, periods) < kRepeats;
      }
    }
    if (any_finite) return distinct_motions(motions, count, periods, degree);
  }
  return {};
}

bool draws_in(VectorField& field, const std::vector<double>& parameters, const States& states,
              const std::vector<double>& bounds, const std::function<void()>& heartbeat) {
  // Under very light damping they do not get there in time, but every state is seen to shrink.
  constexpr double kShrunk = 0.98;
  constexpr int kWatched = kMostPeriods / 4;
  const std::size_t count = bounds.size();
  std::vector<double> early(states.size() * count);
  std::vector<double> late(early.size());
  Integrator motions(field, parameters, states, kSteps.back());
  for (int done = 0; done < kMostPeriods; ++done) {
    heartbeat();
    motions.advance(1);
    bool inside = true;
    for (int lane = 0; lane < std::ssize(states); ++lane) {
      if (!motions.is_finite(lane)) return false;
      for (int c = 0; c < std::ssize(bounds); ++c) {
        const double size = std::abs(motions.state(lane, c));
        const std::size_t k = lane * count + c;
        inside = inside && size < bounds[c];
        if (done < kWatched) early[k] = std::max(early[k], size);
        if (done >= kMostPeriods - kWatched) late[k] = std::max(late[k], size);
      }
    }
    if (inside) return true;
  }
  for (std::size_t k = 0; k < late.size(); ++k) {
    if (late[k] >= std::max(bounds[k % count], kShrunk * early[k])) return false;
  }
  return true;
}

}  // namespace graze::simulation
