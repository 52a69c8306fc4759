#include "orbit/collocation/interval_solver.hpp"

namespace graze::orbit {

void IntervalSolver::factor(const Collocation& problem) {
  problem.differentiate();
  problem_ = &problem;
  layout_ = problem.layout();
  const Sparsity& sparsity = problem.equations().sparsity();
  const int m = layout_.degree;
  const int n = sparsity.tier_states;
  small_ = m == kUsualDegree && sparsity.velocities <= 2 && n == 2 * sparsity.velocities;
  const int tier_pairs = small_ ? 1 + sparsity.tiers * (sparsity.tiers - 1) / 2 : 0;
  storage_.couplings =
      (small_ ? sparsity.velocities * sparsity.velocities : sparsity.fill.count) * m * m;
  storage_.responses = storage_.couplings + static_cast<int>(sparsity.entries.size()) * m;
  storage_.adjoints = storage_.responses + (2 + layout_.free) * layout_.states * m;
  storage_.size = storage_.adjoints + tier_pairs * n * n * m;

  const std::size_t count = layout_.intervals;
  std::size_t tiles = std::size_t{2} * layout_.states;
  for (const std::vector<int>& reach : sparsity.row_reach) tiles += reach.size();
  model::grow(packs_, storage_.size * count);
  model::grow(transitions_, (small_ ? layout_.states : height()) * count * columns());
  model::grow(work_, tiles * m * model::kLanes);
  model::grow(column_, static_cast<std::size_t>(layout_.states) * model::kLanes);
  if (small_) return GRAZE_ON_PATH(eliminate);
  GRAZE_ON_PATH(eliminate_sparse);
}

void IntervalSolver::end_offsets(const double* rhs, double* offsets) {
  if (small_) return GRAZE_ON_PATH(weigh, rhs, offsets);
  GRAZE_ON_PATH(weigh_sparse, rhs, offsets);
}

void IntervalSolver::solve(const double* rhs, const double* locals, double* solution) {
  if (small_) return GRAZE_ON_PATH(substitute, rhs, locals, solution);
  GRAZE_ON_PATH(substitute_sparse, rhs, locals, solution);
}

}  // namespace graze::orbit
