#include "flow.hpp"

#include "contact_flow.hpp"
#include "runge_kutta.hpp"

namespace judge {
namespace {

constexpr int kMostTrials = 20000;
constexpr double kLongestStep = 0.8;

// The zero of f in [low, high], where it falls through 0, by Newton's method kept in its bracket.
// f returns its value and its slope.
double falling_zero(const auto& f, double low, double high, double guess, double precision) {
  double at = guess > low && guess < high ? guess : (low + high) / 2;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const auto [value, slope] = f(at);
    (value > 0 ? low : high) = at;
    const double next = at - value / slope;
    if (std::abs(next - at) < precision) return std::clamp(next, low, high);
    at = next > low && next < high ? next : (low + high) / 2;
    if (high - low < 1e-14) break;
  }
  return at;
}

// Within a step an exact model keeps one set of equations, and the step is cut at the first
// crossing. A smoothed model takes steps that cannot leap over a layer.
template <int Width>
class Integrator {
 public:
  Integrator(const Model& model, Parameter free, const Vector& start, double phase)
      : field_(model, free),
        plain_(model, free),
        surfaces_(model.surfaces()),
        exact_(model.exact()),
        gap_(model.value[kGap]),
        layer_(gap_ * std::pow(10, -model.value[kLog10P])),
        time_per_phase_(1 / model.value[kOmega]) {
    now_.phase = phase;
    for (int i = 0; i < model.states; ++i) {
      now_.y[i] = Jet<Width>::constant(start[i]);
      if constexpr (Width > 1) now_.y[i].part[i + 1] = 1;
    }
    for (size_t s = 0; s < surfaces_.size(); ++s) contacts_[s] = level(s, now_)[0] < 0;
    field_.rates(phase, now_.y, contacts_, now_.rate);
  }

  std::optional<Flight> run(double end, double tolerance) {
    Instant<Width> next;
    double wanted = 0.2;
    for (int trial = 0; end - now_.phase > 1e-14; ++trial) {
      if (trial == kMostTrials) return std::nullopt;
      const double h = std::min({wanted, end - now_.phase, step_short_of_layers()});
      const double error = runge_kutta_step(field_, contacts_, now_, h, next) / tolerance;
      wanted = std::min(kLongestStep, h * std::clamp(0.8 * std::pow(error, -0.125), 0.2, 4.0));
      if (error > 1) continue;
      if (hides_a_visit(next, h)) {
        wanted = h / 2;
      } else if (!exact_ || !cross_first_surface(next, h)) {
        now_ = next;
      }
    }
    const int states = field_.states();
    Flight flight{Vector(states), Matrix(states, Width - 1), graze_};
    for (int i = 0; i < states; ++i) {
      flight.end[i] = now_.y[i].value();
      for (int j = 1; j < Width; ++j) flight.derivative(i, j - 1) = now_.y[i].part[j];
    }
    return flight;
  }

 private:
  // The distance from a surface, positive on the side that `contacts_` names; and its first two
  // derivatives by the phase.
  template <int W>
  std::array<double, 3> level(size_t s, const Instant<W>& at) const {
    const auto [i, reach] = surfaces_[s];
    const double sign = (reach > 0) == contacts_[s] ? 1 : -1;
    return {sign * (at.y[i].value() - reach * gap_), sign * at.rate[i].value(),
            sign * at.rate[i + 1].value() * time_per_phase_};
  }

  // At its present acceleration, the motion covers most of the way to a layer, or a few widths.
  double step_short_of_layers() const {
    double h = kLongestStep;
    for (size_t s = 0; !exact_ && s < surfaces_.size(); ++s) {
      const auto [distance, rate, curvature] = level(s, now_);
      const double approach = distance > 0 ? -rate : rate, pull = std::abs(curvature) + 1e-9;
      const double way = 0.8 * std::abs(distance) + 3 * layer_;
      h = std::min(h, (std::sqrt(approach * approach + 2 * pull * way) - approach) / pull);
    }
    return h;
  }

  // Whether the step leapt into a layer after all, or may hold two turning points near a surface.
  bool hides_a_visit(const Instant<Width>& next, double h) const {
    for (size_t s = 0; s < surfaces_.size(); ++s) {
      const auto [d0, v0, a0] = level(s, now_);
      const auto [d1, v1, a1] = level(s, next);
      if (!exact_ && d0 * d1 < 0 && std::abs(d1 - d0) > 12 * layer_) return true;
      const double swing = h * std::max(std::abs(a0), std::abs(a1));
      if (h > 1e-3 && v0 * v1 > 0 && a0 * a1 < 0 && std::abs(d0) < h * swing &&
          std::min(std::abs(v0), std::abs(v1)) < swing / 2) {
        return true;
      }
    }
    return false;
  }

  std::array<double, 3> level_after(size_t s, double h) const {
    Instant<1> from, to;
    from.phase = now_.phase;
    for (int i = 0; i < field_.states(); ++i) {
      from.y[i] = {{now_.y[i].value()}};
      from.rate[i] = {{now_.rate[i].value()}};
    }
    runge_kutta_step(plain_, contacts_, from, h, to);
    return level(s, to);
  }

  struct Encounter {
    double crossing = INFINITY, turn = INFINITY;  // phases from the step's start
    double graze = INFINITY;
  };

  // The turning point is located first, so that no visit is too short to be seen.
  Encounter encounter(size_t s, const Instant<Width>& next, double h) const {
    const auto first = level(s, now_), last = level(s, next);
    Encounter found;
    double low = 0, high = h, at_low = first[0], at_high = last[0];
    const double travel = h * (std::abs(first[1]) + std::abs(last[1]));
    if (first[1] * last[1] < 0 && std::min(first[0], last[0]) < travel + 1e-3 * gap_) {
      const double sign = first[1] > 0 ? 1 : -1;
      const auto rate = [&](double at) {
        const auto c = level_after(s, at);
        return std::pair{sign * c[1], sign * c[2]};
      };
      found.turn = falling_zero(rate, 0, h, h * first[1] / (first[1] - last[1]), 1e-5);
      const double at_turn = level_after(s, found.turn)[0];
      found.graze = std::abs(at_turn);
      (at_turn < 0 ? high : low) = found.turn;
      (at_turn < 0 ? at_high : at_low) = at_turn;
    }
    if (at_high >= 0) return found;
    const auto distance = [&](double at) {
      const auto c = level_after(s, at);
      return std::pair{c[0], c[1]};
    };
    const double guess = low + (high - low) * at_low / (at_low - at_high);
    found.crossing = at_low <= 0 ? low : falling_zero(distance, low, high, guess, 1e-9);
    return found;
  }

  // If the step crosses a surface, moves to the crossing and changes the equations.
  bool cross_first_surface(Instant<Width>& next, double h) {
    std::array<Encounter, kMaxSurfaces> encounters;
    size_t first = 0;
    for (size_t s = 0; s < surfaces_.size(); ++s) {
      encounters[s] = encounter(s, next, h);
      if (encounters[s].crossing < encounters[first].crossing) first = s;
    }
    const double crossing = encounters[first].crossing;
    for (const Encounter& p : encounters) {
      if (p.turn <= crossing) graze_ = std::min(graze_, p.graze);
    }
    if (std::isinf(crossing)) return false;
    runge_kutta_step(field_, contacts_, now_, crossing, next);
    now_ = next;
    contacts_[first] = !contacts_[first];
    field_.rates(now_.phase, now_.y, contacts_, now_.rate);
    apply_saltation(surfaces_[first], next.rate);
    return true;
  }

  // A neighbouring motion crosses earlier by `lead`, and has the new rates for that much longer.
  void apply_saltation(const Surface& surface, const typename Field<Width>::State& before) {
    const double speed = before[surface.position].value();
    if (speed == 0) return;
    Jet<Width> lead = (1 / speed) * (now_.y[surface.position] - surface.reach * field_.gap());
    lead.part[0] = 0;
    for (int i = 0; i < field_.states(); ++i) {
      now_.y[i].add(now_.rate[i].value() - before[i].value(), lead);
    }
    field_.rates(now_.phase, now_.y, contacts_, now_.rate);
  }

  Field<Width> field_;
  Field<1> plain_;
  std::vector<Surface> surfaces_;
  bool exact_;
  double gap_, layer_, time_per_phase_;
  Contacts contacts_{};
  Instant<Width> now_;
  double graze_ = INFINITY;
};

}  // namespace

std::optional<Flight> fly(const Model& model, Parameter free, const Vector& start, double from,
                          double to, double tolerance) {
  if (model.has_contacts()) return fly_through_contacts(model, start, from, to, true);
  switch (model.states) {
    case 2:
      return Integrator<4>(model, free, start, from).run(to, tolerance);
    case 4:
      return Integrator<6>(model, free, start, from).run(to, tolerance);
    case 6:
      return Integrator<8>(model, free, start, from).run(to, tolerance);
    default:
      return Integrator<10>(model, free, start, from).run(to, tolerance);
  }
}

std::optional<Vector> advance(const Model& model, const Vector& start, double from, double to,
                              double tolerance) {
  const auto flight = model.has_contacts()
                          ? fly_through_contacts(model, start, from, to, false)
                          : Integrator<1>(model, kDrive, start, from).run(to, tolerance);
  return flight ? std::optional(flight->end) : std::nullopt;
}

}  // namespace judge
