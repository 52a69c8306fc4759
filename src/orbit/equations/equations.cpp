#include "orbit/equations/equations.hpp"

#include <algorithm>

#include "expression/calculus.hpp"
#include "expression/invariant.hpp"

namespace graze::orbit {
namespace {

using model::Expr;
using model::Op;
using model::Variable;
using model::VariableKind;

Expr parameter(int index) { return Expr(Variable{VariableKind::parameter, index}); }

Exprs levels_of(const model::Model& model, const Formulation& formulation) {
  Exprs levels;
  for (const auto& each : model.switches)
    levels.push_back(formulation.exact ? each.surface : each.level);
  for (const Twin& twin : formulation.twins) levels[twin.index] = -1;
  return levels;
}

Expr rate_along(const Expr& function, const Exprs& rates) {
  return model::differentiate({&function, 1}, [&](Variable v) {
    if (v.kind == VariableKind::state) return rates[v.index];
    return Expr(v.kind == VariableKind::phase ? 1 : 0);
  })[0];
}

Exprs substituted(const Exprs& functions, VariableKind kind,
                  const std::function<Expr(const Expr&, int)>& replacement) {
  return model::rewrite(functions, [&](const Expr& node) -> std::optional<Expr> {
    if (node.op() != Op::variable || node.variable().kind != kind) return std::nullopt;
    return replacement(node, node.variable().index);
  });
}

}  // namespace

Equations::Equations(const model::Model& model, Formulation formulation)
    : model_(model),
      formulation_(std::move(formulation)),
      levels_(prepare(levels_of(model, formulation_))),
      rates_(extended_rates()),
      rates_tape_(rates_),
      levels_tape_(levels_),
      wrap_tape_(wrapped_states()),
      tiers_(count_tiers()),
      field_(linearise(rates_, tiers_)),
      sparsity_(find_sparsity(tiers_, states() / tiers_, [this](int row, int column) {
        const int output = field_.by_state(row, column);
        return field_.tape.is_zero(output) ? -1 : output;
      })) {
  GRAZE_CHECK(surfaces() <= Mode::kMostSwitches);
  for (const Expr& level : levels_) GRAZE_CHECK(!level.depends_on(VariableKind::mode));
}

Exprs Equations::prepare(std::span<const Expr> roots) const {
  const auto original_mode = [&](const Expr& mode, int index) {
    for (const Twin& twin : formulation_.twins) {
      const Expr original(Variable{VariableKind::mode, twin.original});
      if (twin.index == index) return twin.opposite ? 1 - original : original;
    }
    return mode;
  };
  Exprs chosen = substituted(model::choose_variant(roots, formulation_.exact), VariableKind::mode,
                             original_mode);
  const int scale = forcing_parameter(model_);
  if (std::count(formulation_.free.begin(), formulation_.free.end(), scale) == 0) return chosen;
  return model::rewrite(chosen, [&](const Expr& node) -> std::optional<Expr> {
    const bool forcing = (node.op() == Op::sin || node.op() == Op::cos) &&
                         node.depends_on(VariableKind::phase) &&
                         !node.depends_on(VariableKind::state);
    return forcing ? parameter(scale) * node : node;
  });
}

Exprs Equations::extended_rates() const {
  const Expr period_scale = 1 / model_.frequency;
  Exprs base;
  for (const Expr& rate : model_.rates) base.push_back(rate * period_scale);
  base = prepare(base);

  const Variation* variation = formulation_.variation;
  return variation != nullptr ? variation->rates(base, parameter(extra_parameter(model_))) : base;
}

// An unfolding makes the orbit depend on its variation, and the whole is then one tier.
int Equations::count_tiers() const {
  const int n = model_states();
  for (int first = 0; first + n < states(); first += n) {
    const Exprs by_later = model::differentiate({&rates_[first], std::size_t(n)}, [&](Variable v) {
      return Expr(v.kind == VariableKind::state && v.index >= first + n ? 1 : 0);
    });
    if (!std::ranges::all_of(by_later, [](const Expr& entry) { return entry.is(0); })) return 1;
  }
  return states() / n;
}

Exprs Equations::wrapped_states() const {
  Exprs wrapped;
  for (int c = 0; c < states(); ++c) wrapped.push_back(state_variable(c));
  if (formulation_.variation != nullptr) {
    wrapped = formulation_.variation->wrapped(wrapped, parameter(extra_parameter(model_)));
  }
  for (Expr& value : wrapped) value = formulation_.half ? -value : value;
  return wrapped;
}

// The product of the matrices of the surfaces that are crossed, from the last back to the first.
Exprs Equations::saltation_entries(SegmentEvent event) const {
  const int n = model_states();
  Exprs after(rates_.begin(), rates_.begin() + n);
  Exprs entries;
  for (int k = 0; k < n * n; ++k) entries.emplace_back(k / n == k % n ? 1 : 0);
  for (int surface = 0; surface < surfaces(); ++surface) {
    if (!event.across({}).is_on(surface)) continue;
    const Exprs before = substituted(after, VariableKind::mode, [&](const Expr& mode, int index) {
      return index == surface ? 1 - mode : mode;
    });
    const Expr speed = rate_along(levels_[surface], before);
    for (int r = 0; r < n; ++r) {
      Expr kick = 0;
      for (int d = 0; d < n; ++d) kick = kick + entries[r * n + d] * (after[d] - before[d]);
      kick = kick / speed;
      for (int c = 0; c < n; ++c) {
        const Expr normal =
            model::differentiate({&levels_[surface], 1}, state_variable(c).variable())[0];
        entries[r * n + c] = entries[r * n + c] + kick * normal;
      }
    }
    after = before;
  }
  return entries;
}

Linearised Equations::linearise(const Exprs& functions, int tiers) const {
  std::vector<Exprs> columns = {functions};
  const auto by = [&](const Expr& variable) {
    columns.push_back(model::differentiate(functions, variable.variable()));
  };
  for (int c = 0; c < states(); ++c) by(state_variable(c));
  by(model::Model::phase());
  for (const int index : formulation_.free) by(parameter(index));

  // The diagonal blocks are equal, but their graphs are not, so the tape would compute each.
  const int n = states() / tiers;
  for (int c = n; c < states(); ++c)
    std::copy_n(columns[1 + c % n].begin(), n, columns[1 + c].begin() + c / n * n);

  Exprs outputs;
  for (std::size_t row = 0; row < functions.size(); ++row) {
    for (const Exprs& column : columns) outputs.push_back(column[row]);
  }
  return {static_cast<int>(columns.size()), states(), model::Tape(outputs, functions)};
}

Linearised& Equations::event_condition(SegmentEvent event) {
  event.together = 0;
  if (auto found = event_conditions_.find(event); found != event_conditions_.end())
    return found->second;
  GRAZE_CHECK(event.kind != EventKind::none && event.surface < surfaces());
  const Expr& level = levels_[event.surface];
  const Expr condition = event.kind == EventKind::extremum ? rate_along(level, rates_) : level;
  return event_conditions_.emplace(event, linearise({condition})).first->second;
}

Linearised* Equations::jump(const Segment& segment) {
  const int n = model_states();
  const bool wraps = segment.first == 0;
  const bool jumps = changes_field(segment.event) && states() > n;
  if (!wraps && !jumps) return nullptr;
  const std::pair key(wraps, jumps ? segment.event : SegmentEvent{});
  if (auto found = jumps_.find(key); found != jumps_.end()) return &found->second;

  Exprs map;
  for (int c = 0; c < states(); ++c) map.push_back(state_variable(c));
  if (jumps) {
    const Exprs entries = saltation_entries(segment.event);
    for (int r = n; r < states(); ++r) {
      map[r] = 0;
      for (int c = 0; c < n; ++c)
        map[r] = map[r] + entries[r % n * n + c] * state_variable(r / n * n + c);
    }
  }
  if (wraps) {
    Exprs wrapped = wrapped_states();
    const Span span{.turns = formulation_.turns};
    for (int c = 0; c < n; ++c) wrapped[c] = wrapped[c] - span.advance(c);
    map = substituted(map, VariableKind::state, [&](const Expr&, int c) { return wrapped[c]; });
  }
  return &jumps_.emplace(key, linearise(map)).first->second;
}

model::Tape* Equations::saltation(SegmentEvent event) {
  if (!changes_field(event)) return nullptr;
  if (auto found = saltations_.find(event); found != saltations_.end()) return &found->second;
  return &saltations_.emplace(event, saltation_entries(event)).first->second;
}

}  // namespace graze::orbit
