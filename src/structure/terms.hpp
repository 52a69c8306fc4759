// The stiffness and the damping in the pseudo-modes, as sums of constant matrices with scales.
#pragma once

#include <span>
#include <vector>

#include "structure/algebra.hpp"
#include "structure/motion.hpp"

namespace graze::structure {

struct ScaledTerm {
  model::Expr scale;
  Matrix modal;
  bool symmetric = true;
  Matrix at_points = {};  ///< As in Projection.
};

/// mass q'' + (sum of damping) q' + (sum of stiffness) q
struct LinearTerms {
  LinearTerms(const Reduction& reduction, const Laws& laws, std::span<const model::Expr> inputs);

  model::Expr mass;
  std::vector<ScaledTerm> stiffness;  ///< The first is the diagonal one of the basis.
  std::vector<ScaledTerm> damping;
};

}  // namespace graze::structure
