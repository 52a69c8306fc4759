#include "orbit/collocation/condensed_solver.hpp"

#include <algorithm>

#include "expression/vector_math.hpp"

namespace graze::orbit {

void CondensedSolver::list_columns() {
  const int n = layout_.states;
  columns_.clear();
  for (int run = 0; run < run_count_; ++run) {
    for (int c = 0; c < n; ++c) columns_.push_back(run * n + c);
    columns_.push_back(border(runs_[run].segment));
    columns_.push_back(border((runs_[run].segment + 1) % layout_.segments));
    for (int k = 0; k < layout_.free; ++k) columns_.push_back(border(layout_.segments + k));
  }
}

// The rows that join the first value of `run` to the end of the run before it.
void CondensedSolver::add_arrival(int run) {
  const int n = layout_.states;
  const int segment = runs_[run].segment;
  const int before = (run > 0 ? run : run_count_) - 1;
  const std::vector<double>& jump = problem_->jumps()[segment];
  const bool mapped = run == first_runs_[segment] && !jump.empty();
  for (int r = 0; r < n; ++r) {
    const auto row = [&](int column) -> double& { return dense_(run * n + r, column); };
    row(run * n + r) += 1;
    const auto subtract_end = [&](int state, double weight) {
      const double* end = product(runs_[before].end - 1, state);
      for (int c = 0; c < width_ && weight != 0; ++c) row(columns_of(before)[c]) -= weight * end[c];
    };
    if (!mapped) {
      subtract_end(r, 1);
      continue;
    }
    const double* gradient = &jump[r * (n + 1 + layout_.free)];
    for (int d = 0; d < n; ++d) subtract_end(d, gradient[d]);
    row(border(segment)) -= gradient[n];
    for (int k = 0; k < layout_.free; ++k) row(border(layout_.segments + k)) -= gradient[n + 1 + k];
  }
}

void CondensedSolver::assemble() {
  const int n = layout_.states;
  reduced_.resize(border(layout_.segments + layout_.free));
  dense_.reset(static_cast<int>(reduced_.size()));
  for (int run = 0; run < run_count_; ++run) add_arrival(run);

  int row = border(0);
  for (const auto& [segment, gradient] : problem_->point_equations()) {
    for (int c = 0; c < n; ++c) dense_(row, first_runs_[segment] * n + c) = gradient[c];
    dense_(row, border(segment)) = gradient[n];
    for (int k = 0; k < layout_.free; ++k) {
      dense_(row, border(layout_.segments + k)) = gradient[n + 1 + k];
    }
    ++row;
  }
  for (const Row& form : problem_->rows()) {
    for (int k = 0; k < std::ssize(form.border); ++k) dense_(row, border(k)) = form.border[k];
    if (!form.mesh_values.empty()) GRAZE_ON_PATH(weigh_products, form, row);
    ++row;
  }
}

void CondensedSolver::factor(const Collocation& problem, std::span<const double> scales) {
  problem_ = &problem;
  layout_ = problem.layout();
  intervals_.factor(problem);
  width_ = intervals_.columns();
  stride_ = model::round_up_to_lanes(width_);
  const std::size_t values = static_cast<std::size_t>(layout_.states) * layout_.intervals;
  model::grow(products_, values * stride_);
  model::grow(offsets_, values);
  model::grow(particular_, values);
  model::grow(work_, stride_);
  model::grow(runs_, layout_.intervals);
  first_runs_.resize(layout_.segments);
  GRAZE_ON_PATH(multiply_out);
  list_columns();
  assemble();

  for (int k = 0; k < border(0); ++k) dense_.scale(k) = scales[k % layout_.states];
  for (int k = 0; k < layout_.free; ++k) {
    dense_.scale(border(layout_.segments + k)) = scales[layout_.states + k];
  }
  // With many runs, elimination can grow exponentially on a cyclic matrix.
  dense_.factor(run_count_ > layout_.segments + 1);
}

// Carries the particular solution along each run, and forms the dense system's right-hand side.
void CondensedSolver::reduce(const double* rhs) {
  const int n = layout_.states;
  const int count = layout_.intervals;
  intervals_.end_offsets(rhs, offsets_.data());
  for (int c = 0; c < n; ++c) {
    for (int run = 0; run < run_count_; ++run) {
      particular_[c * count + runs_[run].first] = 0;
      for (int j = runs_[run].first + 1; j < runs_[run].end; ++j)
        offsets_[c * count + j - 1] += rhs[layout_.mesh_value(c, j)];
    }
  }
  GRAZE_ON_PATH(carry_along_runs, particular_.data(), count);

  for (int run = 0; run < run_count_; ++run) {
    const auto [first, end, segment] = runs_[run];
    const int before = (first > 0 ? first : count) - 1;
    double* arriving = work_.data();
    for (int r = 0; r < n; ++r) {
      arriving[r] = offsets_[r * count + before];
      for (int c = 0; c < n; ++c)
        arriving[r] += intervals_.transition(r, c)[before] * particular_[c * count + before];
    }
    const std::vector<double>& jump = problem_->jumps()[segment];
    const bool mapped = run == first_runs_[segment] && !jump.empty();
    for (int r = 0; r < n; ++r) {
      double sum = mapped ? 0 : arriving[r];
      for (int c = 0; c < n && mapped; ++c)
        sum += jump[r * (n + 1 + layout_.free) + c] * arriving[c];
      reduced_[run * n + r] = rhs[layout_.mesh_value(r, first)] + sum;
    }
  }
  for (int k = 0; k < layout_.segments + layout_.free; ++k)
    reduced_[border(k)] = rhs[layout_.start(k)];
  int row = border(static_cast<int>(problem_->point_equations().size()));
  for (const Row& form : problem_->rows()) {
    reduced_[row++] -= model::dot(form.mesh_values.data(), particular_.data(),
                                  static_cast<int>(form.mesh_values.size()));
  }
}

// Solves the dense system, and carries its solution along the runs and into the intervals.
void CondensedSolver::expand(const double* rhs, double* solution) {
  dense_.solve(reduced_);
  for (int run = 0; run < run_count_; ++run) {
    for (int c = 0; c < layout_.states; ++c)
      solution[layout_.mesh_value(c, runs_[run].first)] = reduced_[run * layout_.states + c];
  }
  for (int k = 0; k < layout_.segments + layout_.free; ++k)
    solution[layout_.start(k)] = reduced_[border(k)];
  problem_->local_parameters(solution, locals_);
  GRAZE_ON_PATH(add_local_effects);
  GRAZE_ON_PATH(carry_along_runs, solution, layout_.field());
  intervals_.solve(rhs, locals_.data(), solution);
}

void CondensedSolver::solve(const double* rhs, double* solution) {
  reduce(rhs);
  expand(rhs, solution);
}

void CondensedSolver::solve_tangent(double* solution) {
  std::fill_n(offsets_.begin(), layout_.states * layout_.intervals, 0.0);
  std::fill(reduced_.begin(), reduced_.end(), 0.0);
  reduced_.back() = 1;
  expand(nullptr, solution);
}

void CondensedSolver::append_transitions(int segment, model::Buffer& factors) const {
  const int n = problem_->equations().model_states();
  const Mesh& mesh = problem_->mesh();
  const int first = mesh.segments[segment].first;
  const int count = mesh.end_of(segment) - first;
  const std::size_t given = factors.size();
  factors.resize(given + static_cast<std::size_t>(count) * n * n);
  for (int r = 0; r < n; ++r) {
    for (int c = 0; c < n; ++c) {
      const double* entries = intervals_.transition(r, c) + first;
      double* out = &factors[given + r * n + c];
      for (int j = 0; j < count; ++j) out[j * n * n] = entries[j];
    }
  }
}

}  // namespace graze::orbit
