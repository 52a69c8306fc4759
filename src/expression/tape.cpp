#include "expression/tape.hpp"

#include <algorithm>
#include <bit>

namespace graze::model {

inline void Tape::run_scalar(int index) {
  const Instruction& step = instructions_[index];
  const double a = scalars_[step.left];
  const double b = scalars_[step.right];
  // The commonest operations are spared a call.
  if (step.op == Op::multiply) {
    scalars_[index] = a * b;
  } else if (step.op == Op::add) {
    scalars_[index] = a + b;
  } else if (step.op == Op::subtract) {
    scalars_[index] = a - b;
  } else {
    scalars_[index] = compute(step.op, a, b);
  }
}

// Along a curve most parameters never change, and their functions may be costly powers.
void Tape::refresh_uniform(const double* parameters) {
  std::uint64_t changed = has_run_ ? 0 : ~std::uint64_t{0};
  for (const int i : parameters_) {
    const double value = parameters[instructions_[i].variable.index];
    if (std::bit_cast<std::uint64_t>(value) != std::bit_cast<std::uint64_t>(scalars_[i]))
      changed |= instructions_[i].sources;
    scalars_[i] = value;
  }
  has_run_ = true;
  if (changed == 0) return;
  for (const int i : uniform_) {
    if ((instructions_[i].sources & changed) != 0) run_scalar(i);
  }
  unshared_ |= changed;
}

void Tape::run(const Node& node) {
  refresh_uniform(node.parameters);
  for (const int i : inputs_) {
    const auto [kind, index] = instructions_[i].variable;
    scalars_[i] = kind == VariableKind::state  ? node.states[index]
                  : kind == VariableKind::mode ? static_cast<double>((node.modes >> index) & 1U)
                  : kind == VariableKind::hold ? static_cast<double>((node.holds >> index) & 1U)
                                               : node.phase;
  }
  for (const int i : varying_) run_scalar(i);
}

void Tape::prepare(const Batch& batch) {
  refresh_uniform(batch.parameters);
  double* values = shared_.data();
  for (const int i : broadcast_) {
    if (columns_[i].values != values || (instructions_[i].sources & unshared_) != 0) {
      std::fill_n(values, kLanes, scalars_[i]);
      columns_[i] = {values, 0};
    }
    values += kLanes;
  }
  unshared_ = 0;
  grow(registers_, static_cast<std::size_t>(register_count_) * batch.size);
}

void Tape::read_inputs(const Batch& batch) {
  for (const int i : inputs_) {
    const auto [kind, index] = instructions_[i].variable;
    columns_[i] = {kind == VariableKind::state  ? batch.states + index * batch.state_stride
                   : kind == VariableKind::mode ? batch.modes + index * batch.size
                   : kind == VariableKind::hold ? batch.holds + index * batch.size
                                                : batch.phases,
                   1};
  }
  size_ = batch.size;
  next_pass_ = 0;
}

void Tape::run(const Batch& batch) {
  prepare(batch);
  run_again(batch);
}

void Tape::run_again(const Batch& batch) {
  read_inputs(batch);
  finish();
}

void Tape::start(const Batch& batch) {
  prepare(batch);
  read_inputs(batch);
  GRAZE_ON_PATH(run_passes, urgent_passes_);
}

void Tape::finish() { GRAZE_ON_PATH(run_passes, static_cast<int>(passes_.size())); }

}  // namespace graze::model
