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

// Adds to a row `weight` times one state at the end of the run before `run`.
void CondensedSolver::add_end(int row, int run, int state, double weight) {
  const int before = (run > 0 ? run : run_count_) - 1;
  const double* end = product(runs_[before].end - 1, state);
  for (int c = 0; c < width_ && weight != 0; ++c)
    dense_(row, columns_of(before)[c]) += weight * end[c];
}

// Adds to a row `sign` times a Gradient at the start of a segment.
void CondensedSolver::add_gradient(int row, const double* gradient, int segment, bool arriving,
                                   double sign) {
  const int n = layout_.states;
  for (int c = 0; c < n; ++c) {
    if (arriving) {
      add_end(row, first_runs_[segment], c, sign * gradient[c]);
    } else {
      dense_(row, first_runs_[segment] * n + c) += sign * gradient[c];
    }
  }
  dense_(row, border(segment)) += sign * gradient[n];
  for (int k = 0; k < layout_.free; ++k)
    dense_(row, border(layout_.segments + k)) += sign * gradient[n + 1 + k];
}

// The rows that join the first value of `run` to the end of the run before it.
void CondensedSolver::add_arrival(int run) {
  const int n = layout_.states;
  const int segment = runs_[run].segment;
  const std::vector<double>& jump = problem_->jumps()[segment];
  const bool mapped = run == first_runs_[segment] && !jump.empty();
  for (int r = 0; r < n; ++r) {
    const int row = run * n + r;
    dense_(row, row) += 1;
    if (mapped) {
      add_gradient(row, &jump[r * (n + 1 + layout_.free)], segment, true, -1);
    } else {
      add_end(row, run, r, -1);
    }
  }
}

void CondensedSolver::assemble() {
  reduced_.resize(border(layout_.segments + layout_.free));
  dense_.reset(static_cast<int>(reduced_.size()));
  for (int run = 0; run < run_count_; ++run) add_arrival(run);
  const auto add = [&](int row, const Collocation::PointEquation& point, double sign) {
    add_gradient(row, point.gradient.data(), point.segment, point.arriving, sign);
  };
  for (std::size_t k = 0; k < problem_->pins().size(); ++k) {
    const int row = problem_->pins()[k].state;
    for (int column = 0; column < std::ssize(reduced_); ++column) dense_(row, column) = 0;
    add(row, problem_->pinned_points()[2 * k], 1);
    add(row, problem_->pinned_points()[2 * k + 1], -1);
  }

  int row = border(0);
  for (const Collocation::PointEquation& point : problem_->point_equations()) add(row++, point, 1);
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

  for (int k = 0; k < layout_.segments + layout_.free; ++k)
    reduced_[border(k)] = rhs[layout_.start(k)];
  const std::vector<Collocation::PointEquation>& points = problem_->point_equations();

  for (int run = 0; run < run_count_; ++run) {
    const auto [first, end, segment] = runs_[run];
    const int before = (first > 0 ? first : count) - 1;
    double* arriving = work_.data();
    for (int r = 0; r < n; ++r) {
      arriving[r] = offsets_[r * count + before];
      for (int c = 0; c < n; ++c)
        arriving[r] += intervals_.entry(r, c, before) * particular_[c * count + before];
    }
    const std::vector<double>& jump = problem_->jumps()[segment];
    const bool mapped = run == first_runs_[segment] && !jump.empty();
    for (int r = 0; r < n; ++r) {
      double sum = mapped ? 0 : arriving[r];
      for (int c = 0; c < n && mapped; ++c)
        sum += jump[r * (n + 1 + layout_.free) + c] * arriving[c];
      reduced_[run * n + r] = rhs[layout_.mesh_value(r, first)] + sum;
    }
    if (run != first_runs_[segment]) continue;
    // The segment's event, and the touch if that is here.
    for (int e = segment; e < std::ssize(points); e = std::max(e + 1, layout_.segments)) {
      for (int c = 0; c < n && points[e].arriving && points[e].segment == segment; ++c)
        reduced_[border(e)] -= points[e].gradient[c] * arriving[c];
    }
  }
  for (const Pin& pin : problem_->pins())
    reduced_[pin.state] = rhs[layout_.mesh_value(pin.state, 0)];
  int row = border(static_cast<int>(points.size()));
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
      double* out = &factors[given + r * n + c];
      for (int j = 0; j < count; ++j) out[j * n * n] = intervals_.entry(r, c, first + j);
    }
  }
}

void CondensedSolver::append_products(int segment, model::Buffer& factors) const {
  const int n = problem_->equations().model_states();
  for (int run = first_runs_[segment]; run < run_count_ && runs_[run].segment == segment; ++run) {
    const double* row =
        &products_[static_cast<std::size_t>(runs_[run].end - 1) * layout_.states * stride_];
    for (int r = 0; r < n; ++r, row += stride_) factors.insert(factors.end(), row, row + n);
  }
}

void CondensedSolver::solve_intervals(const double* rhs, double* solution) {
  for (int c = 0; c < layout_.states; ++c)
    std::fill_n(solution + layout_.mesh_value(c, 0), layout_.intervals, 0.0);
  locals_.assign(static_cast<std::size_t>(2 + layout_.free) * layout_.intervals, 0.0);
  intervals_.solve(rhs, locals_.data(), solution);
}

}  // namespace graze::orbit
