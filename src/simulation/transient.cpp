#include "simulation/transient.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "orbit/adaptation/mesh_design.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::simulation {
namespace {

using model::Buffer;
using orbit::Orbit;

// Relative to each state's size. Newton's method converges from further than this.
constexpr double kRepeats = 2e-3;

// The classical Runge-Kutta method with a fixed step, for many motions abreast. It gives only
// guesses, so it may step across a switch.
class Integrator {
 public:
  Integrator(orbit::Equations& equations, const std::vector<double>& parameters,
             const std::vector<std::vector<double>>& states, int steps)
      : equations_(equations),
        parameters_(parameters),
        steps_(steps),
        size_((static_cast<int>(states.size()) + model::kLanes - 1) / model::kLanes *
              model::kLanes),
        phases_(size_),
        modes_(static_cast<std::size_t>(size_) * equations_.surfaces()) {
    for (int c = 0; c < equations_.states(); ++c) {
      for (int lane = 0; lane < size_; ++lane) x_.push_back(states[lane % states.size()][c]);
    }
  }

  // Keeps the states before each step and after the last.
  void advance(int periods) {
    history_.resize(1);
    history_[0] = x_;
    const double h = 2 * std::numbers::pi / steps_;
    for (int step = 0; step < periods * steps_; ++step) {
      const Buffer& before = history_.back();
      trial_ = before;
      add_stage(before, step * h, h / 2, h / 6);
      add_stage(before, (step + 0.5) * h, h / 2, h / 3);
      add_stage(before, (step + 0.5) * h, h, h / 3);
      add_stage(before, (step + 1) * h, 0, h / 6);
      history_.push_back(x_);
    }
  }

  [[nodiscard]] bool is_finite(int lane) const { return std::abs(x_[lane]) < 1e30; }

  // From one motion at the start of the last advance, to another `periods` into it.
  [[nodiscard]] double distance(int lane, int other, int periods) const {
    double largest = 0;
    for (std::size_t first = 0; first < x_.size(); first += size_) {
      double size = 1e-30;
      for (std::size_t k = 0; k < history_.size(); k += 8)
        size = std::max(size, std::abs(history_[k][first + lane]));
      const double apart = history_[0][first + lane] - history_[periods * steps_][first + other];
      largest = std::max(largest, std::abs(apart) / size);
    }
    return largest;
  }

  [[nodiscard]] Orbit orbit_of(int lane, int periods, int degree) const {
    const orbit::Frame frame = orbit::uniform_frame({periods, false}, degree, periods * steps_ / 8);
    Orbit motion{frame.mesh, equations_.states(), {}, frame.starts, parameters_};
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
  void add_stage(const Buffer& before, double phase, double ahead, double weight) {
    std::fill(phases_.begin(), phases_.end(), phase);
    const model::Batch batch{size_,          trial_.data(), size_,
                             phases_.data(), modes_.data(), parameters_.data()};
    if (equations_.formulation().exact) {
      equations_.levels().run(batch);
      for (int k = 0; k < std::ssize(modes_); ++k) {
        modes_[k] = equations_.levels().column(k / size_).at(k % size_) > 0 ? 1 : 0;
      }
    }
    equations_.rates().run(batch);
    next_trial_.resize(x_.size());
    for (int c = 0; c < equations_.states(); ++c) {
      const model::Column rate = equations_.rates().column(c);
      for (int lane = 0, k = c * size_; lane < size_; ++lane, ++k) {
        x_[k] += weight * rate.at(lane);
        next_trial_[k] = before[k] + ahead * rate.at(lane);
      }
    }
    trial_.swap(next_trial_);
  }

  orbit::Equations& equations_;
  const std::vector<double>& parameters_;
  int steps_;  // In a forcing period.
  int size_;
  Buffer phases_;
  Buffer modes_;
  Buffer x_;
  Buffer trial_;
  Buffer next_trial_;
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

std::vector<Orbit> settled_motions(orbit::Equations& equations,
                                   const std::vector<double>& parameters,
                                   const std::vector<std::vector<double>>& states, int periods,
                                   int degree, const std::function<void()>& heartbeat) {
  constexpr int kMostPeriods = 240;
  const int count = static_cast<int>(states.size());
  // If every motion blows up, the step may have been too long for the system.
  for (const int steps : {128, 2048}) {
    Integrator motions(equations, parameters, states, steps);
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

}  // namespace graze::simulation
