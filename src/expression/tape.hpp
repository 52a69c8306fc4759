// Expressions compiled to a list of instructions. Each instruction runs over a whole batch of nodes
// before the next, so interpreting costs little, and no compiler is needed at run time. Equal
// subexpressions are computed once, and those of the parameters alone once for the batch.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "expression/buffer.hpp"
#include "expression/expression.hpp"
#include "expression/vector_path.hpp"

namespace graze::model {

/// The values of the variables at `size` nodes, a multiple of kLanes.
struct Batch {
  int size = 0;
  const double* states = nullptr;  ///< states[state * state_stride + node]
  int state_stride = 0;
  const double* phases = nullptr;
  const double* modes = nullptr;  ///< modes[switch * size + node]
  const double* parameters = nullptr;
  const double* holds = nullptr;  ///< Laid out like the modes.
};

/// The values of the variables at one node.
struct Node {
  const double* states = nullptr;
  double phase = 0;
  std::uint64_t modes = 0;  ///< A bit for each switch.
  const double* parameters = nullptr;
  std::uint64_t holds = 0;
};

/// An expression's values over a batch.
struct Column {
  const double* values = nullptr;
  int step = 0;  ///< 0 where all nodes share kLanes equal values.

  [[nodiscard]] const double* from(int node) const { return values + node * step; }
  [[nodiscard]] double at(int node) const { return *from(node); }
};

class Tape {
 public:
  /// `outputs` must be free of `either`. The `urgent` ones among them are computed first.
  explicit Tape(std::span<const Expr> outputs, std::span<const Expr> urgent = {});

  void run(const Batch& batch);
  /// The same in two parts: the urgent outputs, and then, if they are wanted, the others.
  void start(const Batch& batch);
  void finish();
  /// Straight after a run with the same size and parameters, whose results it reuses.
  void run_again(const Batch& batch);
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
    int left = 0;
    int right = 0;
    Variable variable;
    std::uint64_t sources = 0;  // A bit for each parameter that it depends on, modulo 64.
  };
  // One loop over a batch. A product with one reader is taken within that reader's loop, which
  // rounds as two loops would. A sine and a cosine of one angle are taken together.
  struct Pass {
    enum class Form : std::uint8_t {
      plain,            // op(a, b)
      product_first,    // op(a b, c), where a is not uniform.
      less_product,     // c - a b, likewise.
      sine_and_cosine,  // Of a.
    };
    Form form = Form::plain;
    Op op = Op::add;
    std::array<int, 3> operands{};
    std::array<int, 2> results{};  // The second is the first again, or the cosine.
    std::array<int, 2> registers{};
  };
  friend class TapeCompiler;

  void run_scalar(int index);
  void refresh_uniform(const double* parameters);
  void prepare(const Batch& batch);
  void read_inputs(const Batch& batch);
  /// Goes on to before the pass `end`.
  template <VectorPath>
  void run_passes(int end);

  std::vector<Instruction> instructions_;
  std::vector<int> outputs_;
  int zero_ = 0;
  // The instructions by what they depend on: the parameters alone, or the node.
  std::vector<int> parameters_;
  std::vector<int> uniform_;
  std::vector<int> inputs_;
  std::vector<int> varying_;
  std::vector<int>
      broadcast_;  // Uniform results that a batch reads, each from its part of shared_.
  std::vector<Pass> passes_;
  int urgent_passes_ = 0;
  int register_count_ = 0;

  std::vector<double> scalars_;
  bool has_run_ = false;
  std::uint64_t unshared_ = 0;  // The sources that have changed since shared_ was filled.
  int size_ = 0;                // Of the batch.
  int next_pass_ = 0;
  std::vector<Column> columns_;
  Buffer shared_;
  Buffer registers_;
};

}  // namespace graze::model
