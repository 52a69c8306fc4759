#include "structure/terms.hpp"

#include <algorithm>

namespace graze::structure {
namespace {

ScaledTerm scaled_term(const model::Expr& scale, const Projection& projection) {
  return {scale, matrix_of(projection.modal), projection.symmetric,
          matrix_of(projection.at_points)};
}

}  // namespace

LinearTerms::LinearTerms(const Reduction& reduction, const Laws& laws,
                         std::span<const model::Expr> inputs)
    : mass(laws.has_constant_mass ? 1 : inputs[laws.mass]) {
  const Vector eigenvalues = vector_of(reduction.eigenvalues);
  const Index n = eigenvalues.size();
  stiffness.push_back(
      {laws.has_constant_stiffness ? 1 : inputs[laws.stiffness[0]], eigenvalues.asDiagonal()});
  for (const Projection& each : reduction.stiffness) {
    const model::Expr& scale = inputs[laws.stiffness[each.term]];
    // Then the basis has other terms too, which its scale must leave alone.
    if (each.term == 0) stiffness[0].scale = 1;
    stiffness.push_back(scaled_term(each.term == 0 ? scale - 1 : scale, each));
  }

  for (const Projection& each : reduction.damping)
    damping.push_back(scaled_term(inputs[laws.damping[each.term]], each));
  for (const int input : laws.damping_by_mass)
    damping.push_back({inputs[input] * mass, Matrix::Identity(n, n)});
  for (const int input : laws.damping_by_stiffness) {
    for (const ScaledTerm& term : stiffness) {
      if (!term.symmetric) continue;
      damping.push_back(term);
      damping.back().scale = inputs[input] * term.scale;
    }
  }
  // A mode's critical damping is 2 sqrt(k m).
  const model::Expr critical = 2 * sqrt(stiffness[0].scale * mass);
  for (const std::vector<int>& ratios : laws.damping_ratios) {
    for (Index k = 0; k < std::min(n, std::ssize(ratios)); ++k) {
      const Index count = k + 1 == std::ssize(ratios) ? n - k : 1;
      Vector diagonal = Vector::Zero(n);
      diagonal.segment(k, count) = eigenvalues.segment(k, count).cwiseMax(0).cwiseSqrt();
      damping.push_back({inputs[ratios[k]] * critical, diagonal.asDiagonal()});
    }
  }
}

}  // namespace graze::structure
