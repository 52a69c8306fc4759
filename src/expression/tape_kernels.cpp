#include <functional>

#include "expression/pack.hpp"
#include "expression/tape.hpp"
#include "expression/vector_math.hpp"

namespace graze::model {
namespace {

// Calls body(read), where read(node) gives a pack of the column. A uniform one stays in a register.
template <class Body>
void with_reader(Column column, const Body& body) {
  if (column.step == 0)
    return body([value = load(column.values)](std::ptrdiff_t) { return value; });
  body([values = column.values](std::ptrdiff_t node) { return load(values + node); });
}

template <class Operation, class... Readers>
void map_columns(double* out, std::ptrdiff_t size, Operation operation, Readers... read) {
  for (std::ptrdiff_t first = 0; first < size; first += kLanes) {
    for (int lane = 0; lane < kLanes; lane += kWidth)
      store(out + first + lane, operation(read(first + lane)...));
  }
}

// out = operation(a, b)
template <class Operation>
void combine(Column a, Column b, double* out, int size, Operation operation) {
  with_reader(
      a, [&](auto x) { with_reader(b, [&](auto y) { map_columns(out, size, operation, x, y); }); });
}

// out = operation(a b, c), where a is not uniform.
template <class Operation>
void combine(Column a, Column b, Column c, double* out, int size, Operation operation) {
  const auto x = [values = a.values](std::ptrdiff_t node) { return load(values + node); };
  const auto with_product = [operation](Pack p, Pack q, Pack r) { return operation(p * q, r); };
  with_reader(b, [&](auto y) {
    with_reader(c, [&](auto z) { map_columns(out, size, with_product, x, y, z); });
  });
}

template <class Body>
void with_arithmetic(Op op, const Body& body) {
  if (op == Op::multiply) return body(std::multiplies<>());
  if (op == Op::add) return body(std::plus<>());
  body(std::minus<>());
}

void run_plain(Op op, Column a, Column b, double* out, int size) {
  switch (op) {
    case Op::add:
    case Op::subtract:
    case Op::multiply:
      return with_arithmetic(op, [&](auto f) { combine(a, b, out, size, f); });
    case Op::divide:
      return combine(a, b, out, size, std::divides<>());
    case Op::negate:  // xsimd would subtract from zero, and lose a zero's sign.
      for (int i = 0; i < size; i += kWidth) store(out + i, load(a.values + i) * -1.0);
      return;
    case Op::power:
      if (b.step == 0) return raise_to_power(a.values, b.at(0), out, size);
      for (int i = 0; i < size; ++i) out[i] = compute(op, a.at(i), b.at(i));
      return;
    default:
      return apply_function(op, a.values, out, size);
  }
}

}  // namespace

GRAZE_KERNEL void Tape::run_passes<kPath>(int end) {
  const std::ptrdiff_t size = size_;
  Column* const columns = columns_.data();
  double* const registers = registers_.data();
  const int first = std::exchange(next_pass_, end);
  for (const Pass& pass : std::span(passes_).subspan(first, end - first)) {
    double* const out = registers + pass.registers[0] * size;
    const Column a = columns[pass.operands[0]];
    const Column b = columns[pass.operands[1]];
    const Column c = columns[pass.operands[2]];
    switch (pass.form) {
      case Pass::Form::plain:
        run_plain(pass.op, a, b, out, size);
        break;
      case Pass::Form::product_first:
        with_arithmetic(pass.op, [&](auto f) { combine(a, b, c, out, size, f); });
        break;
      case Pass::Form::less_product:
        combine(a, b, c, out, size, [](Pack product, Pack z) { return z - product; });
        break;
      case Pass::Form::sine_and_cosine:
        double* const cosines = registers + pass.registers[1] * size;
        sines_and_cosines(a.values, out, cosines, size);
        columns[pass.results[1]] = {cosines, 1};
    }
    columns[pass.results[0]] = {out, 1};
  }
}

}  // namespace graze::model
