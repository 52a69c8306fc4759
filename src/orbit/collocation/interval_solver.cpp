#include "orbit/collocation/interval_solver.hpp"

namespace graze::orbit {

void IntervalSolver::factor(const Collocation& problem) {
  problem.differentiate();
  problem_ = &problem;
  layout_ = problem.layout();
  const Sparsity& sparsity = problem.equations().sparsity();
  const int m = layout_.degree;
  const int tier_pairs = 1 + sparsity.tiers * (sparsity.tiers - 1) / 2;
  storage_.couplings = sparsity.velocities * m * sparsity.velocities * m;
  storage_.responses = storage_.couplings + static_cast<int>(sparsity.entries.size()) * m;
  storage_.adjoints = storage_.responses + (2 + layout_.free) * layout_.states * m;
  storage_.size = storage_.adjoints + tier_pairs * sparsity.tier_states * sparsity.tier_states * m;

  const std::size_t count = layout_.intervals;
  model::grow(packs_, storage_.size * count);
  model::grow(transitions_, layout_.states * count * columns());
  model::grow(work_, std::size_t{2} * layout_.states * m * model::kLanes);
  GRAZE_ON_PATH(eliminate);
}

void IntervalSolver::end_offsets(const double* rhs, double* offsets) {
  GRAZE_ON_PATH(weigh, rhs, offsets);
}

void IntervalSolver::solve(const double* rhs, const double* locals, double* solution) {
  GRAZE_ON_PATH(substitute, rhs, locals, solution);
}

}  // namespace graze::orbit
