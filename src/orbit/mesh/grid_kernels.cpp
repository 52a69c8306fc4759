#include "orbit/mesh/grid.hpp"
#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {

GRAZE_KERNEL void place_nodes<kPath>(const Mesh& mesh, const double* points, double* phases) {
  const GaussScheme& scheme = mesh.scheme();
  const int count = mesh.intervals();
  for (int j = 0; j < count; j += kWidth) {
    const Pack start = load(points + j);
    const Pack length = load(points + j + 1) - start;
    for (int i = 0; i <= scheme.degree; ++i)
      store(phases + i * count + j, fused(Pack(scheme.nodes[i]), length, start));
  }
}

GRAZE_KERNEL void differentiate<kPath>(const Mesh& mesh, const double* field, double* slopes) {
  const GaussScheme& scheme = mesh.scheme();
  const int count = mesh.intervals();
  with_degree(mesh.degree, [&](auto m) {
    for (int j = 0; j < count; j += kWidth) {
      const Rises rises(m, field + j, count);
      for (int i = 0; i <= m; ++i) store(slopes + i * count + j, rises.weigh(scheme.slope[i], 0.0));
    }
  });
}

GRAZE_KERNEL void count_positive<kPath>(const Mesh& mesh, const double* field, double* counts) {
  const int count = mesh.intervals();
  const int size = field_size(mesh);
  for (int j = 0; j < count; j += kWidth) {
    Pack sum(0.0);
    for (int node = j; node < size; node += count)
      sum += select(load(field + node) > 0, Pack(1.0), Pack(0.0));
    store(counts + j, sum);
  }
}

}  // namespace graze::orbit
