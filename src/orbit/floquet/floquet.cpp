#include "orbit/floquet/floquet.hpp"

#include "orbit/floquet/product_eigenvalues.hpp"
#include "orbit/mesh/grid.hpp"

#include <algorithm>

namespace graze::orbit {

Multipliers span_multipliers(Equations& equations, const Orbit& orbit, const LinearSolver& linear) {
  const int n = equations.model_states();
  const Mesh& mesh = orbit.mesh;
  constexpr int kMostStatesInFactors = 8;
  const bool in_factors = n <= kMostStatesInFactors && !mesh.damped;
  model::Buffer factors;
  factors.reserve(((in_factors ? mesh.fractions.size() : 0) + 2 * mesh.segments.size()) * n * n);
  for (int k = 0; k < std::ssize(mesh.segments); ++k) {
    const Segment& segment = mesh.segments[k];
    if (model::Tape* saltation = equations.saltation(mesh, k)) {
      const auto x = equations.is_impact(segment.event) ? state_on_arrival(orbit, k)
                                                        : state_at_start(orbit, k);
      saltation->run(node_at(x, orbit.starts[k], segment.mode, orbit.parameters));
      for (int entry = 0; entry < n * n; ++entry) factors.push_back(saltation->value(entry));
    }
    in_factors ? linear.append_transitions(k, factors) : linear.append_products(k, factors);
  }
  if (mesh.span.half) {
    for (int entry = 0; entry < n * n; ++entry) factors[entry] = -factors[entry];
  }
  Multipliers multipliers =
      in_factors ? product_eigenvalues(factors, n) : leading_eigenvalues(factors, n);

  // The saltation at a lift-off stands for an infinite one. The sign is that of the true index.
  auto largest = multipliers.begin();
  for (const Segment& segment : mesh.segments) {
    if (segment.event.kind != EventKind::lift_off || largest == multipliers.end()) continue;
    *largest = largest->imag() != 0 || largest->real() > 1 ? model::kInfinity : -model::kInfinity;
    ++largest;
  }
  for (auto left = equations.free_offsets(mesh).size(); left > 0; --left) {
    multipliers.erase(std::ranges::min_element(
        multipliers, {}, [&](auto z) { return std::abs(z - (mesh.span.half ? -1.0 : 1.0)); }));
  }
  // Two equal ones may have been computed as a complex pair, of which one is left.
  for (auto& z : multipliers) {
    if (std::ssize(multipliers) < n && std::ranges::count(multipliers, std::conj(z)) == 0)
      z.imag(0);
  }
  return multipliers;
}

Multipliers floquet_multipliers(Multipliers of_span, const Span& span, int states) {
  const auto inside = std::ranges::find_if(of_span, [](auto z) { return std::norm(z) <= 1; });
  of_span.insert(inside, states - of_span.size(), 1.0);
  if (!span.half) return of_span;
  for (auto& z : of_span) z = std::isinf(z.real()) ? model::kInfinity : z * z;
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
