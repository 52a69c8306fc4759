// Expressions compiled to a list of instructions. Each instruction runs over a whole batch of nodes
// before the next, so interpreting costs little, and no compiler is needed at run time. Equal
// subexpressions are computed once, and those of the parameters alone once for the batch.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "expression/expression.hpp"
#include "expression/simd.hpp"

namespace graze::model {

/// The values of the variables at `size` nodes, a multiple of kLanes.
struct Batch {
  int size = 0;
  const double* states = nullptr;  ///< states[state * state_stride + node]
  int state_stride = 0;
  const double* phases = nullptr;
  const double* modes = nullptr;  ///< modes[switch * size + node]
  const double* parameters = nullptr;
};

/// The values of the variables at one node.
struct Node {
  const double* states = nullptr;
  double phase = 0;
  std::uint64_t modes = 0;  ///< A bit for each switch.
  const double* parameters = nullptr;
};

/// An expression's values over a batch.
struct Column {
  const double* values = nullptr;
  int step = 0;  ///< 0 where all nodes share one pack.

  [[nodiscard]] const Pack& pack(int index) const { return packs(values)[index * step]; }
  [[nodiscard]] double at(int node) const { return values[node * step]; }
};

class Tape {
 public:
  /// `outputs` must be free of `either`.
  explicit Tape(std::span<const Expr> outputs);

  void run(const Batch& batch);
  /// Straight after a run with the same size and parameters, whose results it reuses.
  void run_again(const Batch& batch) { run_columns(batch); }
  /// Valid until the next batch, and only while the batch's own arrays are.
  [[nodiscard]] const Column& column(int output) const { return columns_[outputs_[output]]; }

  void run(const Node& node);
  /// Valid until the next run.
  [[nodiscard]] double value(int output) const { return scalars_[outputs_[output]]; }

  /// Whether an output is the constant zero.
  [[nodiscard]] bool is_zero(int output) const { return outputs_[output] == zero_; }

 private:
  // Its result has the same number as the instruction, in scalars_ and in columns_.
  struct Instruction {
    Op op = Op::constant;
    bool uniform = true;  // It depends on nothing but parameters.
    int left = 0;
    int right = 0;
    int slot = 0;  // Its register or, if uniform, its pack of shared_.
    Variable variable;
  };
  friend class TapeCompiler;

  void allocate_registers();
  void run_scalar(int index);
  void broadcast();
  void run_columns(const Batch& batch);

  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
  std::vector<int> broadcast_;  // Uniform results that a batch reads.
  std::vector<int> varying_;    // The instructions that are not uniform.
  int zero_ = 0;
  int register_count_ = 0;
  std::vector<double> scalars_;
  std::vector<Column> columns_;
  Buffer shared_;
  Buffer registers_;
};

}  // namespace graze::model
