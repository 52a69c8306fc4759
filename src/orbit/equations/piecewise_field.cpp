#include "orbit/equations/piecewise_field.hpp"

#include "model/surfaces.hpp"

namespace graze::orbit {
namespace {

using model::Expr;
using model::rate_along;
using model::Variable;
using model::VariableKind;

Expr hold_variable(int surface) { return Expr(Variable{VariableKind::hold, surface}); }

// From the mode 0 to the mode 1. Where F is linear in it, this shows which entries are zero.
Exprs change_across(const Exprs& field, int surface) {
  const Variable own{VariableKind::mode, surface};
  const auto in_mode = [&](double value) {
    return model::substitute(field, VariableKind::mode, [&](const Expr& mode, int k) {
      return k == surface ? Expr(value) : mode;
    });
  };
  Exprs change = model::differentiate(field, own);
  const Exprs bend = model::differentiate(change, own);
  for (std::size_t c = 0; c < change.size(); ++c) {
    if (!bend[c].is(0)) change[c] = in_mode(1)[c] - in_mode(0)[c];
  }
  return change;
}

}  // namespace

PiecewiseField::PiecewiseField(const model::Model& model, bool exact, std::uint64_t holds,
                               const Preparation& prepare)
    : model_(model), exact_(exact), holds_(holds), reactions_(model.switches.size()) {
  const auto prepared = [&](const Exprs& roots) {
    return prepare(model::choose_variant(roots, exact));
  };
  const Expr period_scale = 1 / model.frequency;
  for (const Expr& rate : model::rates_with_reactions(model))
    driven_.push_back(rate * period_scale);
  driven_ = prepared(driven_);
  rates_ = free_ = model.has_barriers() ? with_reactions(driven_) : driven_;
  for (const model::Switch& each : model.switches) {
    levels_.push_back(exact ? each.surface : each.level);
    for (const int c :
         each.jump.empty() ? std::vector<int>() : variables_in(each.surface, VariableKind::state)) {
      if (!each.jump[c].is(state_variable(c).variable()))
        resets_ |= Mode::bit(static_cast<int>(jumps_.size()));
    }
    jumps_.push_back(prepared(each.jump));
  }
  levels_ = prepared(levels_);

  Exprs drifts;
  for (int k = 0; k < std::ssize(levels_); ++k) {
    if (!Mode(holds).is_on(k)) continue;
    drifts.push_back(-rate_along(held_.emplace_back(hold_on(k)).constant, free_));
  }
  const Exprs reactions = solve(drifts);
  for (std::size_t j = 0; j < held_.size(); ++j) {
    reactions_[held_[j].surface] = reactions[j];
    for (std::size_t c = 0; c < rates_.size(); ++c)
      rates_[c] = rates_[c] + reactions[j] * held_[j].direction[c];
  }
}

PiecewiseField::Hold PiecewiseField::hold_on(int surface) const {
  const bool barrier = model_.switches[surface].is_barrier();
  Hold hold{surface, 1, change_across(barrier ? driven_ : free_, surface), levels_[surface]};
  if (!rate_along(hold.constant, hold.direction, 0).is(0)) return hold;
  hold.constant = rate_along(hold.constant, free_);
  hold.order = rate_along(hold.constant, hold.direction, 0).is(0) ? 0 : 2;
  return hold;
}

int PiecewiseField::order(int surface) const { return hold_on(surface).order; }

// Gauss's elimination, without pivoting: in mechanics A is definite. The zeros stay symbolic.
Exprs PiecewiseField::solve(Exprs b) const {
  const int m = static_cast<int>(held_.size());
  std::vector<Exprs> a(m);
  for (int j = 0; j < m; ++j) {
    const Expr h = hold_variable(held_[j].surface);
    b[j] = h * b[j];
    for (int k = 0; k < m; ++k) {
      const Expr entry = h * rate_along(held_[j].constant, held_[k].direction, 0);
      a[j].push_back(j == k ? entry + (1 - h) : entry * hold_variable(held_[k].surface));
    }
  }
  for (int k = 0; k < m; ++k) {
    for (int j = k + 1; j < m; ++j) {
      const Expr factor = a[j][k] / a[k][k];
      for (int i = k + 1; i < m; ++i) a[j][i] = a[j][i] - factor * a[k][i];
      b[j] = b[j] - factor * b[k];
    }
  }
  for (int j = m - 1; j >= 0; --j) {
    for (int k = j + 1; k < m; ++k) b[j] = b[j] - a[j][k] * b[k];
    b[j] = b[j] / a[j][j];
  }
  return b;
}

Expr PiecewiseField::gauge(Gauge which, int surface) const {
  switch (which) {
    case Gauge::rate:
      return rate_along(levels_[surface], rates_);
    case Gauge::curvature:
      return rate_along(rate_along(levels_[surface], rates_), rates_);
    case Gauge::reaction:
      return reactions_[surface];
    case Gauge::reserve:
      return 1 - reactions_[surface];
    case Gauge::reaction_rate:
      return rate_along(reactions_[surface], rates_);
    default:
      return levels_[surface];
  }
}

// Of order 2, a level is moved along F_x D, where a change of speed along D would take it.
Exprs PiecewiseField::projection() const {
  Exprs distances;
  for (const Hold& hold : held_) distances.push_back(hold.order == 2 ? levels_[hold.surface] : 0);
  distances = solve(distances);
  Exprs shift(rates_.size(), 0);
  for (std::size_t j = 0; j < held_.size(); ++j) {
    for (std::size_t c = 0; c < shift.size() && held_[j].order == 2; ++c)
      shift[c] = shift[c] - distances[j] * rate_along(free_[c], held_[j].direction, 0);
  }
  // Under damping that shift changes the speeds too.
  Exprs speeds;
  for (const Hold& hold : held_)
    speeds.push_back(hold.constant + rate_along(hold.constant, shift, 0));
  speeds = solve(speeds);
  Exprs state;
  for (int c = 0; c < std::ssize(rates_); ++c) {
    Expr& value = state.emplace_back(state_variable(c) + shift[c]);
    for (std::size_t j = 0; j < held_.size(); ++j)
      value = value - speeds[j] * held_[j].direction[c];
  }
  return state;
}

Exprs PiecewiseField::with_reactions(const Exprs& functions) const {
  return model::substitute(functions, VariableKind::mode, [&](const Expr& mode, int k) {
    if (k >= std::ssize(reactions_)) return mode;
    return model_.switches[k].is_barrier() ? reactions_[k] : mode + reactions_[k];
  });
}

}  // namespace graze::orbit
