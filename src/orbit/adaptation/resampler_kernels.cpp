#include "orbit/adaptation/resampler.hpp"
#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {

// GaussScheme::basis, at each new node's place in its old interval.
GRAZE_KERNEL void Resampler::find_basis<kPath>(const double* places) {
  const GaussScheme& scheme = from_.mesh.scheme();
  const int nodes = static_cast<int>(sources_.size());
  double* basis = basis_.data();
  with_degree(scheme.degree, [&](auto m) {
    for (int node = 0; node < nodes; node += kWidth) {
      const Pack s = load(places + node);
      NodePacks left;
      Pack product(1.0);
      for (int i = 0; i <= m; ++i) {
        left[i] = product * scheme.barycentric[i];
        product *= s - scheme.nodes[i];
      }
      product = 1.0;
      for (int i = m; i >= 0; --i) {
        store(basis + i * nodes + node, left[i] * product);
        product *= s - scheme.nodes[i];
      }
    }
  });
}

GRAZE_KERNEL void Resampler::combine<kPath>(const double* from, double* to) const {
  const int nodes = static_cast<int>(sources_.size());
  const int stride = from_.mesh.intervals();
  const int states = to_.states;
  with_degree(from_.mesh.degree, [&](auto m) {
    for (int node = 0; node < nodes; ++node) {
      NodeValues weights;
      for (int i = 0; i <= m; ++i) weights[i] = basis_[i * nodes + node];
      const double* values = from + sources_[node];
      for (int c = 0; c < states; ++c, values += (m + 1) * stride) {
        double sum = weights[0] * values[0];
        for (int i = 1; i <= m; ++i) sum = fused(weights[i], values[i * stride], sum);
        to[c * nodes + node] = sum;
      }
    }
  });
}

}  // namespace graze::orbit
