#include "expression/tape.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <tuple>
#include <unordered_map>

#include "expression/vector_math.hpp"

namespace graze::model {

// Numbers the distinct values of a graph, operands first.
class TapeCompiler {
 public:
  explicit TapeCompiler(Tape& tape) : tape_(tape) {}

  int emit(const Expr& node) {
    if (const auto found = seen_.find(node.identity()); found != seen_.end()) return found->second;
    Tape::Instruction made{.op = node.op(), .variable = node.variable()};
    if (node.operand_count() > 0) made.left = made.right = emit(node.left());
    if (node.operand_count() > 1) made.right = emit(node.right());
    if ((made.op == Op::add || made.op == Op::multiply) && made.right < made.left) {
      std::swap(made.left, made.right);
    }
    made.uniform = !node.depends_on(VariableKind::state) && !node.depends_on(VariableKind::phase) &&
                   !node.depends_on(VariableKind::mode);

    const double value = node.value() + 0.0;  // Makes -0 into 0.
    const Key key{made.op,
                  made.left,
                  made.right,
                  made.variable.kind,
                  made.variable.index,
                  std::bit_cast<std::uint64_t>(value)};
    const auto [entry, is_new] = numbers_.emplace(key, static_cast<int>(numbers_.size()));
    if (is_new) {
      tape_.instructions_.push_back(made);
      tape_.scalars_.push_back(value);
    }
    return seen_[node.identity()] = entry->second;
  }

 private:
  using Key = std::tuple<Op, int, int, VariableKind, int, std::uint64_t>;
  Tape& tape_;
  std::map<Key, int> numbers_;
  std::unordered_map<const void*, int> seen_;
};

namespace {

template <class Operation>
inline void combine(Column a, Column b, double* out, int count, Operation operation) {
  for (int i = 0; i < count; ++i) operation(packs(out)[i], a.pack(i), b.pack(i));
}

inline void run_operation(Op op, Column a, Column b, double* out, int size) {
  const int count = size / kLanes;
  switch (op) {
    case Op::add:
      return combine(a, b, out, count, [](Pack& r, const Pack& x, const Pack& y) { r = x + y; });
    case Op::subtract:
      return combine(a, b, out, count, [](Pack& r, const Pack& x, const Pack& y) { r = x - y; });
    case Op::multiply:
      return combine(a, b, out, count, [](Pack& r, const Pack& x, const Pack& y) { r = x * y; });
    case Op::divide:
      return combine(a, b, out, count, [](Pack& r, const Pack& x, const Pack& y) { r = x / y; });
    case Op::negate:
      return combine(a, a, out, count, [](Pack& r, const Pack& x, const Pack&) { r = -x; });
    case Op::power:
      for (int i = 0; i < size; ++i) out[i] = compute(op, a.at(i), b.at(i));
      return;
    default:
      return apply_function(op, a.values, out, size);
  }
}

const double* input(Variable variable, const Batch& batch) {
  const auto index = static_cast<std::ptrdiff_t>(variable.index);
  if (variable.kind == VariableKind::state) return batch.states + index * batch.state_stride;
  return variable.kind == VariableKind::mode ? batch.modes + index * batch.size : batch.phases;
}

double input(Variable variable, const Node& node) {
  switch (variable.kind) {
    case VariableKind::state:
      return node.states[variable.index];
    case VariableKind::parameter:
      return node.parameters[variable.index];
    case VariableKind::mode:
      return static_cast<double>((node.modes >> variable.index) & 1U);
    default:
      return node.phase;
  }
}

}  // namespace

Tape::Tape(std::span<const Expr> outputs) {
  const Expr zero(0);
  TapeCompiler compiler(*this);
  zero_ = compiler.emit(zero);
  for (const Expr& output : outputs) outputs_.push_back(compiler.emit(output));
  columns_.resize(instructions_.size());
  allocate_registers();
}

// A register is used again once its last reader has run, which keeps a batch in the fastest cache.
void Tape::allocate_registers() {
  const int count = static_cast<int>(instructions_.size());
  const auto computes = [&](int i) {
    return !instructions_[i].uniform && instructions_[i].op != Op::variable;
  };
  std::vector<int> last_reader(count, -1);
  for (int i = 0; i < count; ++i) {
    if (computes(i)) last_reader[instructions_[i].left] = last_reader[instructions_[i].right] = i;
  }
  for (const int output : outputs_) last_reader[output] = count;

  std::vector<int> unused;
  for (int i = 0; i < count; ++i) {
    Instruction& step = instructions_[i];
    if (step.uniform && last_reader[i] >= 0) {
      step.slot = static_cast<int>(broadcast_.size());
      broadcast_.push_back(i);
    }
    if (!step.uniform) varying_.push_back(i);
    if (!computes(i)) continue;
    for (const int operand : {step.left, step.right}) {
      if (!computes(operand) || last_reader[operand] != i) continue;
      unused.push_back(instructions_[operand].slot);
      last_reader[operand] = -1;
    }
    if (unused.empty()) unused.push_back(register_count_++);
    step.slot = unused.back();
    unused.pop_back();
  }
  shared_.resize(broadcast_.size() * kLanes);
}

inline void Tape::run_scalar(int index) {
  const Instruction& step = instructions_[index];
  const double a = scalars_[step.left];
  const double b = scalars_[step.right];
  // The commonest operations are spared a call.
  if (step.op == Op::multiply) {
    scalars_[index] = a * b;
  } else if (step.op == Op::add) {
    scalars_[index] = a + b;
  } else if (step.op != Op::constant) {
    scalars_[index] = compute(step.op, a, b);
  }
}

void Tape::run(const Node& node) {
  for (int i = 0; i < static_cast<int>(instructions_.size()); ++i) {
    if (instructions_[i].op == Op::variable) {
      scalars_[i] = input(instructions_[i].variable, node);
    } else {
      run_scalar(i);
    }
  }
}

GRAZE_SIMD void Tape::broadcast() {
  for (const int i : broadcast_) {
    double* values = &shared_[static_cast<std::size_t>(instructions_[i].slot) * kLanes];
    *packs(values) = Pack{} + scalars_[i];
    columns_[i] = {values, 0};
  }
}

GRAZE_SIMD void Tape::run_columns(const Batch& batch) {
  for (const int i : varying_) {
    const Instruction& step = instructions_[i];
    if (step.op == Op::variable) {
      columns_[i] = {input(step.variable, batch), 1};
      continue;
    }
    double* out = &registers_[static_cast<std::size_t>(step.slot) * batch.size];
    run_operation(step.op, columns_[step.left], columns_[step.right], out, batch.size);
    columns_[i] = {out, 1};
  }
}

void Tape::run(const Batch& batch) {
  for (int i = 0; i < static_cast<int>(instructions_.size()); ++i) {
    const Instruction& step = instructions_[i];
    if (!step.uniform) continue;
    if (step.op == Op::variable) {
      scalars_[i] = batch.parameters[step.variable.index];
    } else {
      run_scalar(i);
    }
  }
  registers_.resize(
      std::max(registers_.size(), static_cast<std::size_t>(register_count_) * batch.size));
  broadcast();
  run_columns(batch);
}

}  // namespace graze::model
