#include "continuation/newton/metric.hpp"
#include "orbit/mesh/node_packs.hpp"

namespace graze::continuation {

GRAZE_KERNEL double Metric::integrate<kPath>(const double* a, const double* b) const {
  const orbit::GaussScheme& scheme = *scheme_;
  const int count = layout_.intervals;
  LaneSum total;
  orbit::with_degree(layout_.degree, [&](auto m) {
    total.add_products(count, [&](int j) {
      Pack sum(0.0);
      for (int i = 1, node = count + j; i <= m; ++i, node += count)
        sum = fused(scheme.weights[i] * load(a + node), load(b + node), sum);
      return std::pair(sum, load(&shares_[j]));
    });
  });
  return total.total();
}

GRAZE_KERNEL void Metric::subtract_drift<kPath>(const double* field, const double* shifts,
                                                const double* stretches, double* change) const {
  const orbit::GaussScheme& scheme = *scheme_;
  const int count = layout_.intervals;
  orbit::with_degree(layout_.degree, [&](auto m) {
    for (int j = 0; j < count; j += kWidth) {
      const orbit::Rises rises(m, field + j, count);
      for (int i = 0, node = j; i <= m; ++i, node += count) {
        const Pack drift = fused(Pack(scheme.nodes[i]), load(stretches + j), load(shifts + j));
        store(change + node,
              fused_less(rises.weigh(scheme.slope[i], 0.0), drift, load(change + node)));
      }
    }
  });
}

}  // namespace graze::continuation
