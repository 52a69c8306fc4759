#include "orbit/floquet/floquet.hpp"

#include "orbit/floquet/product_eigenvalues.hpp"
#include "orbit/mesh/grid.hpp"

namespace graze::orbit {

Multipliers span_multipliers(Equations& equations, const Orbit& orbit, const LinearSolver& linear) {
  const int n = equations.model_states();
  const Mesh& mesh = orbit.mesh;
  model::Buffer factors;
  factors.reserve((mesh.fractions.size() + mesh.segments.size()) * n * n);
  for (int k = 0; k < std::ssize(mesh.segments); ++k) {
    const Segment& segment = mesh.segments[k];
    if (model::Tape* saltation = equations.saltation(segment.event)) {
      const auto x = state_at_start(orbit, k);
      saltation->run(
          model::Node{x.data(), orbit.starts[k], segment.mode.bits(), orbit.parameters.data()});
      for (int entry = 0; entry < n * n; ++entry) factors.push_back(saltation->value(entry));
    }
    linear.append_transitions(k, factors);
  }
  if (mesh.span.half) {
    for (int entry = 0; entry < n * n; ++entry) factors[entry] = -factors[entry];
  }
  return product_eigenvalues(factors, n);
}

Multipliers floquet_multipliers(Multipliers of_span, const Span& span) {
  if (!span.half) return of_span;
  for (auto& multiplier : of_span) multiplier *= multiplier;
  for (std::size_t k = 0; k < of_span.size(); ++k) {
    // Each conjugate pair has its positive imaginary part first, and no zero has a sign.
    if (of_span[k].imag() == 0) {
      of_span[k].imag(0);
    } else if (k + 1 < of_span.size()) {
      if (of_span[k].imag() < 0) std::swap(of_span[k], of_span[k + 1]);
      ++k;
    }
  }
  return of_span;
}

}  // namespace graze::orbit
