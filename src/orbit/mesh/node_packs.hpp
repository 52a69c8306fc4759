// For the kernels: the polynomials of a pack of intervals.
#pragma once

#include "expression/pack.hpp"
#include "orbit/mesh/gauss.hpp"

namespace graze::orbit {
inline namespace GRAZE_PATH {

/// A pack for each node of an interval.
using NodePacks = std::array<Pack, kMaxDegree + 1>;

/// Calls body(degree), with a compile-time constant for the usual one.
template <class Body>
void with_degree(int degree, const Body& body) {
  with_count<kUsualDegree>(degree, body);
}

/// The values at the Gauss nodes less that at node 0, which keep their precision on a very short
/// interval.
template <class Degree>
class Rises {
 public:
  /// From values[node * stride].
  Rises(Degree degree, const double* values, int stride) : first(load(values)), degree_(degree) {
    for (int k = 1; k <= degree; ++k) rises_[k] = load(values + k * stride) - first;
  }

  /// `sum` plus their combination by one of the GaussScheme's tables.
  [[nodiscard]] Pack weigh(const NodeValues& weights, Pack sum) const {
    for (int k = 1; k <= degree_; ++k) sum = fused(Pack(weights[k]), rises_[k], sum);
    return sum;
  }

  const Pack first;

 private:
  Degree degree_;
  NodePacks rises_;
};

}  // namespace GRAZE_PATH
}  // namespace graze::orbit
