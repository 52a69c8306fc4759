#include "contact_flow.hpp"

#include <algorithm>

#include "contacts.hpp"
#include "series.hpp"

namespace judge {
namespace {

constexpr int kMostSteps = 20000;
constexpr double kRounding = 1e-12;       // a guard that dips less than this is not crossed
constexpr double kSlowestRebound = 1e-6;  // a slower one ends the chatter
constexpr double kSlowestImpact = 3e-7;   // a slower one is rounding error in a body at rest
constexpr double kInstant = 1e-6;         // of phase
constexpr int kFriction = -1;

using Square = Eigen::Matrix<double, kContactStates, kContactStates>;
using Expansion = Eigen::Matrix<double, kTerms, kOrder + 1>;  // each term's series in the phase

// The present equations hold while each guard is positive.
struct Guard {
  Form form;
  int barrier;   // or kFriction
  int side = 0;  // the way that a stuck body then slips
};

class ContactIntegrator {
 public:
  // Everything starts free. What should be held is caught at once by its guard.
  ContactIntegrator(const Model& model, const Vector& start, double phase, bool closely)
      : system_(model),
        states_(model.states),
        omega_(model.value[kOmega]),
        closely_(closely),
        phase_(phase),
        first_phase_(phase),
        last_event_(phase) {
    y_.head(states_) = start;
    for (const Barrier& barrier : system_.barriers) {
      y_ -= std::min(now(barrier.gap), 0.0) * barrier.shift;
    }
    slip_ = y_[1] < 0 ? -1 : 1;
    choose_equations();
  }

  std::optional<Flight> run(double end) {
    for (int steps = 0; end - phase_ > 1e-14; ++steps) {
      if (steps == kMostSteps || !y_.allFinite()) return std::nullopt;
      step(end - phase_);
    }
    return Flight{y_.head(states_), derivative_.topLeftCorner(states_, states_), graze_, events_};
  }

 private:
  Form terms() const {
    Form values;
    values << y_.transpose(), 1, std::cos(phase_), y_[0] * y_[0] * y_[0];
    return values;
  }
  double now(const Form& form) const { return form.dot(terms()); }
  State rates_now() const { return rates_ * terms().transpose(); }

  void choose_equations() {
    rates_ = system_.free;
    guards_.clear();
    for (int b = 0; b < std::ssize(system_.barriers); ++b) {
      const Barrier& barrier = system_.barriers[b];
      if (held_[b]) rates_ += barrier.push * system_.reaction(barrier);
      guards_.push_back({held_[b] ? system_.reaction(barrier) : barrier.gap, b});
    }
    const Form friction = system_.friction * term(kOne);
    if (slip_ == 0) {
      rates_.row(1).setZero();
      for (const int side : {1, -1}) {
        guards_.push_back({friction - side * system_.free.row(1), kFriction, side});
      }
    } else if (system_.friction > 0) {
      rates_.row(1) -= slip_ * friction;
      guards_.push_back({slip_ * term(1), kFriction});
    }
    rates_ /= omega_;
  }

  void expand() {
    series_.col(0) = terms();
    series_.row(kOne).tail<kOrder>().setZero();
    series_(kWave, 1) = -std::sin(phase_);
    for (int k = 2; k <= kOrder; ++k) series_(kWave, k) = -series_(kWave, k - 2) / (k * (k - 1));
    for (int k = 0; k <= kOrder; ++k) {
      square_[k] = series_(kCube, k) = 0;
      for (int j = 0; j <= k; ++j) square_[k] += series_(0, j) * series_(0, k - j);
      for (int j = 0; j <= k; ++j) series_(kCube, k) += square_[j] * series_(0, k - j);
      if (k < kOrder) series_.col(k + 1).head<kContactStates>() = rates_ * series_.col(k) / (k + 1);
    }
  }

  // Also short enough for the derivatives, which vary even where the motion does not.
  double longest_step() const {
    double h = std::min(1.0, omega_);
    for (const int k : {kOrder - 1, kOrder}) {
      const double tail = series_.col(k).head<kContactStates>().norm() / std::max(y_.norm(), 1.0);
      h = std::min(h, std::pow(1e-15 / tail, 1.0 / k));
    }
    return h;
  }

  void step(double left) {
    expand();
    double h = std::min(left, longest_step());
    std::optional<Guard> crossed;
    for (const Guard& guard : guards_) {
      if (const auto at = first_crossing(guard.form * series_, h)) {
        h = *at;
        crossed = guard;
      }
    }
    if (closely_) {
      for (const Guard& guard : guards_) note_touches(guard, h, false);
      if (crossed) note_touches(*crossed, h, true);
      carry_derivative(h);
    }
    for (int i = 0; i < states_; ++i) y_[i] = value_at(series_.row(i), h);
    phase_ += h;
    events_.slips |= slip_ != 0 && h > kInstant;
    if (!crossed) return;
    crossed->barrier == kFriction ? switch_friction(crossed->side) : meet(crossed->barrier);
    last_event_ = phase_;
  }

  static std::optional<double> first_crossing(const Series& guard, double h) {
    if (guard[0] > swing(guard, h)) return std::nullopt;
    std::vector<double> ends = sign_changes(slope_of(guard), h);
    ends.push_back(h);
    double low = 0;
    for (const double high : ends) {
      const double first = value_at(guard, low), last = value_at(guard, high);
      if (last < -kRounding && last < first) return first > 0 ? bisect(guard, low, high) : low;
      low = high;
    }
    return std::nullopt;
  }

  // How near a guard's minima are to 0: those it passes, or the one that its crossing cuts off.
  // A guard that has just been left starts from such a minimum, which means nothing.
  void note_touches(const Guard& guard, double h, bool crossing) {
    const Series level = guard.form * series_, slope = slope_of(level), bend = slope_of(slope);
    for (const double at : crossing ? std::vector{h} : sign_changes(slope, h)) {
      if (phase_ + at - (crossing ? first_phase_ : last_event_) < kInstant) continue;
      const double rate = value_at(slope, at), curvature = value_at(bend, at);
      // A crossing at no speed is a touch too, where a minimum is about to merge with a maximum.
      double depth = crossing ? std::abs(rate) : INFINITY;
      if (curvature > 0) {
        depth = std::min(depth, std::abs(value_at(level, at) - rate * rate / (2 * curvature)));
      }
      const bool friction = guard.barrier == kFriction;
      const bool held = friction ? slip_ == 0 : held_[guard.barrier];
      if (!held) graze_ = std::min(graze_, depth);
      if (held || friction || !system_.barriers[guard.barrier].wall) note_sticking(depth);
    }
  }

  void note_sticking(double margin) { events_.stick = std::min(events_.stick, std::abs(margin)); }

  void carry_derivative(double h) {
    std::array<Square, kOrder + 1> series{derivative_};
    for (int k = 0; k < kOrder; ++k) {
      Eigen::RowVector4d of_cube = Eigen::RowVector4d::Zero();
      for (int j = 0; j <= k; ++j) of_cube += 3 * square_[j] * series[k - j].row(0);
      series[k + 1] =
          (rates_.leftCols<kContactStates>() * series[k] + rates_.col(kCube) * of_cube) / (k + 1);
    }
    derivative_.setZero();
    for (int k = kOrder; k >= 0; --k) derivative_ = h * derivative_ + series[k];
  }

  // Takes `share` of a form's value away, in this motion and in its neighbours.
  void remove(const Form& form, const State& direction, double share = 1) {
    y_ -= share * now(form) * direction;
    derivative_ -= share * direction * (form.head<kContactStates>() * derivative_);
  }

  void switch_friction(int side) {
    if (slip_ == 0) {
      slip_ = side;
      ++events_.releases;
      return choose_equations();
    }
    y_[1] = 0;
    const double force = now(system_.free.row(1)), before = rates_now()[1];
    if (phase_ - first_phase_ > kInstant) {
      const double excess = std::abs(std::abs(force) - system_.friction);
      note_sticking(excess);
      // If the force is also at its peak, a touch by the velocity is too shallow to be seen.
      const double trend = system_.free(1, kWave) * std::sin(phase_);
      graze_ = std::min(graze_, std::max(excess, trend * trend));
    }
    slip_ = -slip_ * force > system_.friction ? -slip_ : 0;
    choose_equations();
    derivative_.row(1) *= slip_ == 0 ? 0 : rates_now()[1] / before;
  }

  void meet(int b) {
    const Barrier& barrier = system_.barriers[b];
    if (held_[b]) {
      held_[b] = false;
      ++events_.releases;
    } else {
      events_.met |= 1U << b;
      held_[b] = !barrier.wall || strike(barrier);
    }
    if (held_[b]) {
      remove(barrier.gap, barrier.shift);
      remove(barrier.held, barrier.push);
    }
    choose_equations();
  }

  // Returns whether the body stays on the wall.
  bool strike(const Barrier& wall) {
    const double speed = -now(wall.held), r = system_.restitution;
    y_ -= now(wall.gap) * wall.shift;
    const State before = rates_now();
    const Eigen::RowVector4d opening = wall.gap.head<kContactStates>() * derivative_;
    remove(wall.held, wall.push, 1 + r);
    const double reaction = now(system_.reaction(wall));
    const bool stays = r * speed < kSlowestRebound && reaction > -kRounding;
    events_.impacts += speed > kSlowestImpact || phase_ - last_event_ > kInstant;
    if (speed > kSlowestImpact) {
      events_.chatters |= stays && r > 0;
      if (r == 0) note_sticking(reaction);
    }
    if (stays || speed <= 0) return stays;
    // Saltation: a neighbouring motion strikes later, and has the old rates for that much longer.
    const State reflected =
        before - (1 + r) * wall.held.head<kContactStates>().dot(before) * wall.push;
    derivative_ += (reflected - rates_now()) * opening * (omega_ / speed);
    return false;
  }

  ContactSystem system_;
  int states_;
  double omega_;
  bool closely_;
  double phase_, first_phase_, last_event_;
  State y_ = State::Zero();
  Square derivative_ = Square::Identity();
  std::array<bool, 4> held_{};  // by barrier
  int slip_;                    // the sign of the velocity under friction; 0 if stuck
  Rates rates_;                 // by the phase
  std::vector<Guard> guards_;
  Expansion series_;
  Series square_;  // of the first state
  double graze_ = INFINITY;
  Events events_;
};

}  // namespace

std::optional<Flight> fly_through_contacts(const Model& model, const Vector& start, double from,
                                           double to, bool closely) {
  return ContactIntegrator(model, start, from, closely).run(to);
}

int free_offsets(const Model& model, const Events& events) {
  switch (model.equations) {
    case Equations::friction:
      return !events.slips;
    case Equations::joint:  // Each slider has two barriers.
      return !(events.met & 0b11) + (model.states == 4 && !(events.met & 0b1100));
    case Equations::damper:  // A loose mass that is never struck may have any position.
      return model.value[kCoupling] == 0 && !events.met ? 2 : 0;
    default:
      return 0;
  }
}

}  // namespace judge
