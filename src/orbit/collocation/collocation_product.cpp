// The Jacobian as an operator, for PETSc's line searches and Krylov methods. The default solve does
// not need it.
#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {
namespace {

using model::Pack;
using model::packs;

// Writes the rows of the Gauss nodes, and each interval's end value.
void multiply_intervals(const Collocation& problem, const double* direction, double* product,
                        model::Buffer& ends) {
  const Layout& layout = problem.layout();
  const Linearised& field = problem.equations().field();
  const Pack* x = packs(direction);
  model::Buffer locals;
  problem.local_parameters(direction, locals);
  model::Buffer slopes(static_cast<std::size_t>(2 + layout.free) * layout.degree * model::kLanes);
  for (int b = 0; b < layout.blocks(); ++b) {
    const Pack h = packs(problem.lengths().data())[b];
    for (int c = 0; c < layout.states; ++c) {
      for (int i = 0; i <= layout.degree; ++i) {
        packs(ends.data())[c * layout.blocks() + b] +=
            problem.scheme().at_end[i] * x[layout.pack(c, i, b)];
      }
      problem.by_local_parameters(c, b, layout.degree, packs(slopes.data()), layout.degree);
      for (int i = 1; i <= layout.degree; ++i) {
        Pack sum{};
        for (int k = 0; k <= layout.degree; ++k) {
          sum += problem.scheme().slope[i][k] * x[layout.pack(c, k, b)];
        }
        for (int d = 0; d < layout.states; ++d) {
          sum -= h * field.tape.column(field.by_state(c, d)).pack((i - 1) * layout.blocks() + b) *
                 x[layout.pack(d, i, b)];
        }
        for (int q = 0; q < 2 + layout.free; ++q) {
          sum -= packs(slopes.data())[q * layout.degree + i - 1] *
                 packs(locals.data())[q * layout.blocks() + b];
        }
        packs(product)[layout.pack(c, i, b)] = sum;
      }
    }
  }
}

// A Gradient at the start of `segment` times the direction, whose states are state[c * stride].
double gradient_times(const double* gradient, const Layout& layout, const double* state, int stride,
                      int segment, const double* direction) {
  double sum = gradient[layout.states] * direction[layout.start(segment)];
  for (int c = 0; c < layout.states; ++c) sum += gradient[c] * state[c * stride];
  for (int k = 0; k < layout.free; ++k) {
    sum += gradient[layout.states + 1 + k] * direction[layout.parameter(k)];
  }
  return sum;
}

}  // namespace

void Collocation::multiply(const double* direction, double* product) const {
  const int intervals = layout_.intervals;
  model::Buffer ends(ends_.size());
  multiply_intervals(*this, direction, product, ends);

  const int width = layout_.states + 1 + layout_.free;
  for (int k = 0; k < layout_.segments; ++k) {
    for (int j = mesh().segments[k].first; j < mesh().end_of(k); ++j) {
      const double* end = &ends[(j + intervals - 1) % intervals];
      const bool mapped = j == mesh().segments[k].first && !jumps_[k].empty();
      for (int c = 0; c < layout_.states; ++c) {
        const double arriving =
            mapped ? gradient_times(&jumps_[k][c * width], layout_, end, intervals, k, direction)
                   : end[c * intervals];
        product[layout_.mesh_value(c, j)] = direction[layout_.mesh_value(c, j)] - arriving;
      }
    }
  }

  double* out = product + layout_.start(0);
  for (const PointEquation& point : points_) {
    const double* state = direction + mesh().segments[point.segment].first;
    *out++ = gradient_times(point.gradient.data(), layout_, state, layout_.field(), point.segment,
                            direction);
  }
  for (const Row& row : rows()) *out++ = row.times(layout_, direction);
}

}  // namespace graze::orbit
