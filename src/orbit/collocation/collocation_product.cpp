// The Jacobian as an operator, for PETSc's line searches and Krylov methods. The default solve does
// not need it.
#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {
namespace {

// Writes the rows of the Gauss nodes, and each interval's end value.
void multiply_intervals(const Collocation& problem, const double* x, double* product,
                        model::Buffer& ends) {
  const Layout& layout = problem.layout();
  const GaussScheme& scheme = problem.scheme();
  const Linearised& field = problem.equations().field();
  const int count = layout.intervals;
  model::Buffer locals;
  problem.local_parameters(x, locals);
  for (int c = 0; c < layout.states; ++c) {
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i <= layout.degree; ++i)
        ends[c * count + j] += scheme.at_end[i] * x[layout.value(c, i, j)];
      const double stretch = locals[count + j] - locals[j];
      for (int i = 1, node = j; i <= layout.degree; ++i, node += count) {
        const auto at_node = [&](int output) { return field.tape.column(output).at(node); };
        double change =
            at_node(field.by_phase(c)) * (locals[j] + problem.fractions()[node] * stretch);
        for (int d = 0; d < layout.states; ++d)
          change += at_node(field.by_state(c, d)) * x[layout.value(d, i, j)];
        for (int k = 0; k < layout.free; ++k)
          change += at_node(field.by_parameter(c, k)) * x[layout.parameter(k)];
        double sum = -problem.lengths()[j] * change -
                     problem.shares()[j] * stretch * at_node(field.value(c));
        for (int k = 0; k <= layout.degree; ++k)
          sum += scheme.slope[i][k] * x[layout.value(c, k, j)];
        product[layout.value(c, i, j)] = sum;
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
  differentiate();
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

  const auto times = [&](const PointEquation& point) {
    const int first = mesh().segments[point.segment].first;
    const double* state =
        point.arriving ? &ends[(first + intervals - 1) % intervals] : direction + first;
    return gradient_times(point.gradient.data(), layout_, state,
                          point.arriving ? intervals : layout_.field(), point.segment, direction);
  };
  for (std::size_t k = 0; k < pins().size(); ++k)
    product[layout_.mesh_value(pins()[k].state, 0)] =
        times(pinned_[2 * k]) - times(pinned_[2 * k + 1]);
  double* out = product + layout_.start(0);
  for (const PointEquation& point : points_) *out++ = times(point);
  for (const Row& row : rows()) *out++ = row.times(layout_, direction);
}

}  // namespace graze::orbit
