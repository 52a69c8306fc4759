// From expression graphs to a Tape.
#include <algorithm>
#include <bit>
#include <map>
#include <tuple>
#include <unordered_map>

#include "expression/tape.hpp"

namespace graze::model {

class TapeCompiler {
 public:
  explicit TapeCompiler(Tape& tape) : tape_(tape), instructions_(tape.instructions_) {}

  // Numbers the distinct values of a graph, operands first.
  int emit(const Expr& node) {
    if (const auto found = seen_.find(node.identity()); found != seen_.end()) return found->second;
    Tape::Instruction made{.op = node.op(), .variable = node.variable()};
    if (node.operand_count() > 0) made.left = made.right = emit(node.left());
    if (node.operand_count() > 1) made.right = emit(node.right());
    if ((made.op == Op::add || made.op == Op::multiply) && made.right < made.left) {
      std::swap(made.left, made.right);
    }

    const double value = node.value() + 0.0;  // Makes -0 into 0.
    const Key key{made.op,
                  made.left,
                  made.right,
                  made.variable.kind,
                  made.variable.index,
                  std::bit_cast<std::uint64_t>(value)};
    const auto [entry, is_new] = numbers_.emplace(key, static_cast<int>(numbers_.size()));
    if (is_new) add(node, made, value);
    return seen_[node.identity()] = entry->second;
  }

  // The instructions before the number `urgent` are those that the urgent outputs need.
  void plan_passes(int urgent) {
    std::vector<int> readers(instructions_.size());
    for (const int i : tape_.varying_) {
      ++readers[instructions_[i].left];
      ++readers[instructions_[i].right];
    }
    for (const int output : tape_.outputs_) readers[output] += 2;

    std::vector<bool> absorbed(instructions_.size());
    const auto absorb = [&](int i) {
      absorbed[i] = computed_[i] && readers[i] == 1 && instructions_[i].op == Op::multiply;
      return absorbed[i];
    };
    // From the end, so that a product that is absorbed does not absorb another.
    for (auto i = tape_.varying_.rbegin(); i != tape_.varying_.rend(); ++i) {
      if (absorbed[*i]) continue;
      const auto [op, a, b, variable, sources] = instructions_[*i];
      Pass pass{Pass::Form::plain, op, {a, b, b}, {*i, *i}};
      const bool simple = op == Op::add || op == Op::subtract || op == Op::multiply;
      if (simple && absorb(a)) {
        pass = {Pass::Form::product_first, op, product_and(a, b), pass.results};
      } else if (simple && absorb(b)) {
        pass = {op == Op::subtract ? Pass::Form::less_product : Pass::Form::product_first, op,
                product_and(b, a), pass.results};
      } else if (const int other = partner(op, a); other > *i) {
        pass = {Pass::Form::sine_and_cosine, op, pass.operands,
                op == Op::sin ? std::array{*i, other} : std::array{other, *i}};
      } else if (other >= 0) {
        continue;
      }
      tape_.passes_.push_back(pass);
      if (*i < urgent) ++tape_.urgent_passes_;
    }
    std::ranges::reverse(tape_.passes_);
  }

  // A register is used again once its last reader has run, which keeps a batch in the fastest
  // cache.
  void allocate_registers() {
    std::vector<Pass>& passes = tape_.passes_;
    const int count = static_cast<int>(passes.size());
    std::vector<int> last_reader(instructions_.size(), -1);
    for (int k = 0; k < count; ++k) {
      for (const int operand : passes[k].operands) last_reader[operand] = k;
    }
    for (const int output : tape_.outputs_) last_reader[output] = count;
    for (int i = 0; i < std::ssize(instructions_); ++i) {
      if (uniform_[i] && last_reader[i] >= 0) tape_.broadcast_.push_back(i);
    }

    std::vector<int> register_of(instructions_.size());
    std::vector<int> unused;
    for (int k = 0; k < count; ++k) {
      for (const int operand : passes[k].operands) {
        if (!computed_[operand] || last_reader[operand] != k) continue;
        unused.push_back(register_of[operand]);
        last_reader[operand] = -1;
      }
      for (int r = 0; r < (passes[k].form == Pass::Form::sine_and_cosine ? 2 : 1); ++r) {
        if (unused.empty()) unused.push_back(tape_.register_count_++);
        passes[k].registers[r] = register_of[passes[k].results[r]] = unused.back();
        unused.pop_back();
      }
    }
  }

 private:
  using Key = std::tuple<Op, int, int, VariableKind, int, std::uint64_t>;
  using Pass = Tape::Pass;

  void add(const Expr& node, Tape::Instruction made, double value) {
    const int number = static_cast<int>(instructions_.size());
    const bool uniform =
        !node.depends_on(VariableKind::state) && !node.depends_on(VariableKind::phase) &&
        !node.depends_on(VariableKind::mode) && !node.depends_on(VariableKind::hold);
    if (node.operand_count() > 0) {
      made.sources = instructions_[made.left].sources | instructions_[made.right].sources;
      (uniform ? tape_.uniform_ : tape_.varying_).push_back(number);
    } else if (made.op == Op::variable) {
      if (uniform) made.sources = std::uint64_t{1} << (made.variable.index % 64);
      (uniform ? tape_.parameters_ : tape_.inputs_).push_back(number);
    }
    uniform_.push_back(uniform);
    computed_.push_back(!uniform && node.operand_count() > 0);
    instructions_.push_back(made);
    tape_.scalars_.push_back(value);
  }

  [[nodiscard]] std::array<int, 3> product_and(int product, int other) const {
    const int a = instructions_[product].left;
    const int b = instructions_[product].right;
    return uniform_[a] ? std::array{b, a, other} : std::array{a, b, other};
  }

  // The cosine that goes with a sine, or the other way round. Otherwise -1.
  [[nodiscard]] int partner(Op op, int angle) const {
    if (op != Op::sin && op != Op::cos) return -1;
    const Variable none;
    const auto found =
        numbers_.find({op == Op::sin ? Op::cos : Op::sin, angle, angle, none.kind, none.index, 0});
    return found == numbers_.end() ? -1 : found->second;
  }

  Tape& tape_;
  std::vector<Tape::Instruction>& instructions_;
  std::vector<bool> uniform_;   // It depends on nothing but parameters.
  std::vector<bool> computed_;  // At each node of a batch.
  std::map<Key, int> numbers_;
  std::unordered_map<const void*, int> seen_;
};

Tape::Tape(std::span<const Expr> outputs, std::span<const Expr> urgent) {
  const Expr zero(0);
  TapeCompiler compiler(*this);
  zero_ = compiler.emit(zero);
  for (const Expr& output : urgent) compiler.emit(output);
  const int urgent_count = static_cast<int>(instructions_.size());
  for (const Expr& output : outputs) outputs_.push_back(compiler.emit(output));
  compiler.plan_passes(urgent_count);
  compiler.allocate_registers();
  columns_.resize(instructions_.size());
  shared_.resize(broadcast_.size() * kLanes);
}

}  // namespace graze::model
