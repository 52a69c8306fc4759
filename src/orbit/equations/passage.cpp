#include "orbit/equations/passage.hpp"

#include <bit>

namespace graze::orbit {
namespace {

using model::Expr;
using model::rate_along;
using model::substitute;
using model::VariableKind;

// An orbit lifts off with no speed, and its saltation is infinite. It is given the speed that it
// has this much later, which leaves the finite multipliers as they are.
constexpr double kLiftOffDelay = 1e-8;

// As they are in a mode that differs by `change`.
Exprs in_other_mode(const Exprs& functions, Mode change) {
  const Exprs flipped = substitute(functions, VariableKind::mode, [&](const Expr& mode, int k) {
    return change.is_on(k) ? 1 - mode : mode;
  });
  return substitute(flipped, VariableKind::hold,
                    [&](const Expr& hold, int k) { return change.is_held(k) ? 1 - hold : hold; });
}

Exprs at_state(const Exprs& functions, const Exprs& state) {
  return substitute(functions, VariableKind::state,
                    [&](const Expr& /*old*/, int c) { return state[c]; });
}

Exprs unchanged_state(int n) {
  Exprs state;
  for (int c = 0; c < n; ++c) state.push_back(state_variable(c));
  return state;
}

PassageMap with_jacobian(const Exprs& state) {
  const int n = static_cast<int>(state.size());
  PassageMap map{state, Exprs(state.size() * n)};
  for (int c = 0; c < n; ++c) {
    const Exprs column = model::differentiate(state, state_variable(c).variable());
    for (int r = 0; r < n; ++r) map.saltation[r * n + c] = column[r];
  }
  return map;
}

PassageMap composed(const PassageMap& first, const PassageMap& second) {
  const std::size_t n = first.state.size();
  const Exprs outer = at_state(second.saltation, first.state);
  PassageMap both{at_state(second.state, first.state), Exprs(n * n)};
  for (std::size_t k = 0; k < n * n; ++k) {
    for (std::size_t d = 0; d < n; ++d)
      both.saltation[k] = both.saltation[k] + outer[k / n * n + d] * first.saltation[d * n + k % n];
  }
  return both;
}

// The event on one surface. The modes before and after it are given by their changes.
PassageMap single_event(const PiecewiseField& field, EventKind kind, int surface, Mode before,
                        Mode after) {
  const int n = static_cast<int>(field.rates().size());
  const bool jumps = kind == EventKind::crossing && !field.jump(surface).empty();
  PassageMap map =
      with_jacobian(jumps ? in_other_mode(field.jump(surface), before) : unchanged_state(n));
  const Exprs arriving = in_other_mode(field.rates(), before);
  const Exprs leaving = at_state(in_other_mode(field.rates(), after), map.state);
  const Expr condition = in_other_mode(
      {field.gauge(kind == EventKind::extremum ? Gauge::rate : Gauge::level, surface)}, before)[0];
  const Expr speed = kind == EventKind::lift_off
                         ? kLiftOffDelay * field.gauge(Gauge::curvature, surface)
                         : rate_along(condition, arriving);
  for (int c = 0; c < n; ++c) {
    const Expr normal = model::differentiate({&condition, 1}, state_variable(c).variable())[0];
    for (int r = 0; r < n && !normal.is(0); ++r) {
      Expr& entry = map.saltation[r * n + c];
      entry = entry + (leaving[r] - rate_along(map.state[r], arriving)) / speed * normal;
    }
  }
  return map;
}

}  // namespace

PassageMap map_of(const PiecewiseField& field, const Passage& passage) {
  const auto only_lasting = [&](const Expr& /*hold*/, int k) {
    return Expr(Mode(passage.projected).is_on(k) ? 1 : 0);
  };
  PassageMap map = with_jacobian(
      passage.projected == 0 ? unchanged_state(static_cast<int>(field.rates().size()))
                             : substitute(field.projection(), VariableKind::hold, only_lasting));
  if (passage.event.kind == EventKind::none) return map;

  // Surfaces that are met together are met one after another. The last takes all other changes.
  Mode before = passage.change;
  for (std::uint64_t left = passage.event.across({}).bits(); left != 0;) {
    const int surface = std::countr_zero(left);
    left ^= Mode::bit(surface);
    const Mode after = left == 0 ? Mode() : before.with(surface, Side::off);
    map = composed(map, single_event(field, passage.event.kind, surface, before, after));
    before = after;
  }
  return map;
}

}  // namespace graze::orbit
