#include "orbit/adaptation/coarseness_kernels.hpp"

#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {

GRAZE_KERNEL void raise_to_end_defects<kPath>(const Collocation& problem, const double* field,
                                              model::Column rate, double weight, double* defects) {
  const GaussScheme& scheme = problem.scheme();
  const int count = problem.layout().intervals;
  with_degree(scheme.degree, [&](auto m) {
    for (int j = 0; j < count; j += kWidth) {
      const Rises rises(m, field + j, count);
      const Pack back = 0.0 - load(&problem.lengths()[j]);
      const Pack left = abs(rises.weigh(scheme.slope[0], back * load(rate.from(j))));
      const Pack right = abs(rises.weigh(scheme.slope_at_end, back * load(rate.from(count + j))));
      // An end at which the equations have no value says nothing.
      const Pack defect = weight * select(left < right, right, left);
      const Pack known = load(defects + j);
      store(defects + j, select(known < defect, defect, known));
    }
  });
}

GRAZE_KERNEL void stiffness_powers<kPath>(const Collocation& problem, const double* scales,
                                          double* work, double* powers) {
  const Layout layout = problem.layout();
  const Linearised& field = problem.equations().field();
  with_count<2, 4>(problem.equations().model_states(), [&](auto n) {
    Pack* matrix = packs(work);
    for (int j = 0; j < layout.intervals; j += kWidth) {
      const Pack h = load(&problem.lengths()[j]);
      const int middle = layout.degree / 2 * layout.intervals + j;
      Pack* from = matrix + n * n;
      Pack* to = from + n;
      for (int r = 0; r < n; ++r) {
        from[r] = scales[r];
        for (int c = 0; c < n; ++c) {
          const Pack entry = h * load(field.tape.column(field.by_state(r, c)).from(middle));
          matrix[r * n + c] = abs(entry);
        }
      }
      for (int iteration = 0; iteration < kPowerIterations; ++iteration) {
        for (int r = 0; r < n; ++r) {
          Pack sum = matrix[r * n] * from[0];
          for (int c = 1; c < n; ++c) sum = fused(matrix[r * n + c], from[c], sum);
          to[r] = sum;
        }
        std::swap(from, to);
      }
      Pack sum(0.0);
      for (int r = 0; r < n; ++r) sum += from[r] / (n * scales[r]);
      store(powers + j, sum);
    }
  });
}

}  // namespace graze::orbit
