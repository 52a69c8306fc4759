#include <algorithm>

#include "orbit/collocation/collocation.hpp"
#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {

// The equations at the Gauss nodes, and those that join the intervals as if there were no jumps.
GRAZE_KERNEL void Collocation::collocate<kPath>(const double* unknowns, double* residual) {
  const Layout layout = layout_;
  const GaussScheme& scheme = *scheme_;
  const int count = layout.intervals;
  const double* h = lengths_.data();
  double* phases = phases_.data();
  for (int i = 1; i < layout.degree; ++i) {
    const Pack ahead(scheme.nodes[i + 1] - scheme.nodes[1]);
    for (int j = 0; j < count; j += kWidth)
      store(phases + i * count + j, fused(ahead, load(h + j), load(phases + j)));
  }
  std::copy_n(unknowns, values_.size(), values_.begin());
  const double* values = values_.data();
  Linearised& field = equations_->field();
  field.tape.start(modes_.in({layout.degree * count, values + count, layout.field(), phases,
                              nullptr, parameters_.data()}));

  with_degree(layout.degree, [&](auto m) {
    for (int c = 0; c < layout.states; ++c) {
      const model::Column rate = field.tape.column(field.value(c));
      const double* x = values + layout.mesh_value(c, 0);
      double* out = residual + layout.mesh_value(c, 0);
      double* ends = &ends_[c * count];
      for (int j = 0; j < count; j += kWidth) {
        const Rises rises(m, x + j, count);
        store(ends + j, rises.first + rises.weigh(scheme.at_end, 0.0));
        const Pack back = 0.0 - load(h + j);
        for (int i = 1; i <= m; ++i) {
          store(out + i * count + j,
                rises.weigh(scheme.slope[i], back * load(rate.from((i - 1) * count + j))));
        }
      }
      for (int j = 1; j < count; ++j) out[j] = x[j] - ends[j - 1];
    }
  });
}

}  // namespace graze::orbit
