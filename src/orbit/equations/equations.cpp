#include "orbit/equations/equations.hpp"

#include <algorithm>

#include "expression/calculus.hpp"
#include "expression/invariant.hpp"
#include "model/surfaces.hpp"

namespace graze::orbit {
namespace {

using model::Expr;
using model::Op;
using model::Variable;
using model::VariableKind;

Expr parameter(int index) { return Expr(Variable{VariableKind::parameter, index}); }

}  // namespace

Equations::Equations(const model::Model& model, Formulation formulation)
    : model_(model),
      formulation_(std::move(formulation)),
      has_barriers_(model.has_barriers()),
      only_crosses_(!has_barriers_ && formulation_.holds == 0 &&
                    !(formulation_.exact && model::has_nested_switches(model))),
      mirror_(formulation_.half ? Mirror(model, formulation_.exact, formulation_.twins) : Mirror()),
      piecewise_(make_field()),
      rates_(extended_rates()),
      rates_tape_(rates_),
      levels_tape_(piecewise_.levels()),
      wrap_tape_(wrapped_states()),
      tiers_(count_tiers()),
      field_(linearise(rates_, tiers_)),
      sparsity_(find_sparsity(tiers_, states() / tiers_, [this](int row, int column) {
        const int output = field_.by_state(row, column);
        return field_.tape.is_zero(output) ? -1 : output;
      })) {
  GRAZE_CHECK(surfaces() <= Mode::kMostSwitches);
}

PiecewiseField Equations::make_field() const {
  PiecewiseField field(model_, formulation_.exact, formulation_.holds,
                       [this](const Exprs& roots) { return prepare(roots); });
  for (const Twin& twin : formulation_.twins) field.remove_surface(twin.index);
  return field;
}

Exprs Equations::prepare(const Exprs& roots) const {
  const auto original_mode = [&](const Expr& mode, int index) {
    for (const Twin& twin : formulation_.twins) {
      const Expr original(Variable{VariableKind::mode, twin.original});
      if (twin.index == index) return twin.opposite ? 1 - original : original;
    }
    return mode;
  };
  Exprs chosen = model::substitute(roots, VariableKind::mode, original_mode);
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
  const Exprs& base = piecewise_.rates();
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

bool Equations::is_periodic(int block) const {
  const int c = block * model_states();
  return wrapped_states()[c].is(state_variable(c).variable());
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

bool Equations::is_linear_in(int state) {
  if (!nonlinear_) {
    // The variational equation holds just those of the model's states that the Jacobian does.
    Exprs all = varied(piecewise_.rates(), model_states());
    all.insert(all.end(), piecewise_.levels().begin(), piecewise_.levels().end());
    nonlinear_.emplace();
    for (const Expr& each : all) {
      for (const int c : variables_in(each, VariableKind::state)) nonlinear_->insert(c);
    }
  }
  return !nonlinear_->contains(state);
}

const std::vector<FreeOffset>& Equations::free_offsets() {
  if (!offsets_) offsets_ = find_free_offsets(model_);
  return *offsets_;
}

std::vector<FreeOffset> Equations::free_offsets(const Mesh& mesh) {
  std::vector<FreeOffset> free;
  if (only_crosses_) return free;
  std::ranges::copy_if(free_offsets(), std::back_inserter(free),
                       [&](const FreeOffset& offset) { return offset.is_free_in(mesh); });
  return free;
}

model::Tape& Equations::reactions() {
  if (reactions_) return *reactions_;
  Exprs all;
  for (int k = 0; k < surfaces(); ++k) all.push_back(piecewise_.gauge(Gauge::reaction, k));
  return reactions_.emplace(all);
}

Linearised& Equations::gauge(Gauge which, int surface, int block) {
  const std::tuple key(which, surface, block);
  if (auto found = gauges_.find(key); found != gauges_.end()) return found->second;
  GRAZE_CHECK(which != Gauge::none && surface < surfaces());
  const Exprs function = {piecewise_.gauge(which, surface)};
  return gauges_
      .emplace(key, linearise(block == 0 ? function : varied(function, block * model_states())))
      .first->second;
}

Mode Equations::sides_at(const std::vector<double>& state, double phase,
                         const std::vector<double>& parameters) {
  Mode mode;
  // A level depends only on the switches before it.
  for (int k = 0; k < surfaces() && formulation_.exact; ++k) {
    if (k == 0 || !only_crosses_) levels_tape_.run(node_at(state, phase, mode, parameters));
    if (levels_tape_.value(k) > 0 && !model_.switches[k].is_barrier()) mode = mode.across(k);
  }
  return mode;
}

Condition Equations::condition_of(const Segment& segment) const {
  const int surface = segment.event.surface;
  switch (segment.event.kind) {
    case EventKind::none:
      return {};
    case EventKind::extremum:
      return {Gauge::rate, surface};
    case EventKind::reaction_extremum:
      return {Gauge::reaction_rate, surface};
    case EventKind::release:
      return {segment.mode.is_on(surface) ? Gauge::reserve : Gauge::reaction, surface, true};
    default:
      return {Gauge::level, surface, is_impact(segment.event)};
  }
}

Mode Equations::mode_before(const Mesh& mesh, int segment) const {
  const Segment& own = mesh.segments[segment];
  if (only_crosses_)
    return formulation_.exact && own.event.kind == EventKind::crossing ? own.event.across(own.mode)
                                                                       : own.mode;
  return segment > 0 ? mesh.segments[segment - 1].mode : mirror_(mesh.segments.back().mode);
}

Passage Equations::passage_into(const Mesh& mesh, int segment) const {
  if (!has_modes()) return {};
  const Segment& own = mesh.segments[segment];
  const Mode change = own.mode ^ mode_before(mesh, segment);
  const std::uint64_t projected = segment == 0 ? mesh.lasting_holds() : 0;
  // At a release the field is continuous.
  if (own.event.kind == EventKind::release || (change == Mode() && !is_impact(own.event)))
    return {{}, {}, projected};
  return {own.event, change, projected};
}

Linearised* Equations::jump(const Mesh& mesh, int segment) {
  const int n = model_states();
  const bool wraps = segment == 0;
  if (!wraps && states() == n && !has_barriers_) return nullptr;
  Passage passage = passage_into(mesh, segment);
  if (states() == n && !is_impact(passage.event)) passage = {{}, {}, passage.projected};
  if (!wraps && passage == Passage{}) return nullptr;
  const std::pair key(wraps, passage);
  if (auto found = jumps_.find(key); found != jumps_.end()) return &found->second;

  const PassageMap own = map_of(piecewise_, passage);
  Exprs map = own.state;
  for (int r = n; r < states(); ++r) {
    Expr& sum = map.emplace_back();
    for (int c = 0; c < n; ++c)
      sum = sum + own.saltation[r % n * n + c] * state_variable(r / n * n + c);
  }
  if (wraps) {
    Exprs wrapped = wrapped_states();
    const Span span{.turns = formulation_.turns};
    for (int c = 0; c < n; ++c) wrapped[c] = wrapped[c] - span.advance(c);
    map =
        model::substitute(map, VariableKind::state, [&](const Expr&, int c) { return wrapped[c]; });
  }
  return &jumps_.emplace(key, linearise(map)).first->second;
}

model::Tape* Equations::saltation(const Mesh& mesh, int segment) {
  const Passage passage = passage_into(mesh, segment);
  if (passage == Passage{}) return nullptr;
  if (auto found = saltations_.find(passage); found != saltations_.end()) return &found->second;
  return &saltations_.emplace(passage, map_of(piecewise_, passage).saltation).first->second;
}

void run_on_nodes(model::Tape& tape, const Equations& equations, const Orbit& orbit,
                  const model::Buffer& phases, ModeFields& modes) {
  const int size = field_size(orbit.mesh);
  if (equations.has_modes()) modes.spread(orbit.mesh, equations.surfaces(), orbit.mesh.degree + 1);
  tape.run(
      modes.in({size, orbit.values.data(), size, phases.data(), nullptr, orbit.parameters.data()}));
}

}  // namespace graze::orbit
