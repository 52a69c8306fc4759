#include "orbit/collocation/condensed_solver.hpp"

#include <algorithm>
#include <cmath>

namespace graze::orbit {

namespace {
constexpr double kMaxGrowth = 1e3;
// Beyond this the runs grow longer, and Newton's method fails rather than takes hours.
constexpr int kMostDenseUnknowns = 600;
}  // namespace

template <int States>
void CondensedSolver::multiply_out() {
  const int n = States > 0 ? States : layout_.states;
  const int count = layout_.intervals;
  const Mesh& mesh = problem_->mesh();
  const int width = width_;
  const double* __restrict step = intervals_.transition(0, 0);
  products_.resize(static_cast<std::size_t>(n) * width_ * count);
  double* __restrict product = products_.data();
  const auto at = [&](int row, int column, int j) { return (row * width + column) * count + j; };

  runs_.clear();
  first_runs_.clear();
  for (int k = 0; k < layout_.segments; ++k) {
    first_runs_.push_back(static_cast<int>(runs_.size()));
    bool restart = true;
    for (int j = mesh.segments[k].first; j < mesh.end_of(k); ++j) {
      if (restart) {
        runs_.push_back({j, j + 1, k});
        for (int entry = 0; entry < n * width; ++entry)
          product[entry * count + j] = step[entry * count + j];
      } else {
        runs_.back().end = j + 1;
        for (int c = 0; c < width; ++c) {
          for (int r = 0; r < n; ++r) {
            double sum = c < n ? 0 : step[at(r, c, j)];
            for (int d = 0; d < n; ++d) sum += step[at(r, d, j)] * product[at(d, c, j - 1)];
            product[at(r, c, j)] = sum;
          }
        }
      }
      restart = false;
      // This measure of growth does not depend on the states' units.
      for (int r = 0; r < n; ++r) {
        for (int c = 0; c <= r; ++c)
          restart |=
              std::abs(product[at(r, c, j)] * product[at(c, r, j)]) > kMaxGrowth * kMaxGrowth;
      }
      restart = restart && std::ssize(runs_) * n < kMostDenseUnknowns;
    }
  }
}

void CondensedSolver::list_columns() {
  const int n = layout_.states;
  columns_.clear();
  for (int run = 0; run < std::ssize(runs_); ++run) {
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
  const int before = (run > 0 ? run : static_cast<int>(runs_.size())) - 1;
  const double* end = &products_[runs_[before].end - 1];
  const std::vector<double>& jump = problem_->jumps()[segment];
  const bool mapped = run == first_runs_[segment] && !jump.empty();
  for (int r = 0; r < n; ++r) {
    const auto row = [&](int column) -> double& { return dense_(run * n + r, column); };
    row(run * n + r) += 1;
    const auto subtract_end = [&](int state, double weight) {
      for (int c = 0; c < width_; ++c) {
        row(columns_of(before)[c]) -= weight * end[(state * width_ + c) * layout_.intervals];
      }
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
  const int count = layout_.intervals;
  reduced_.resize(border(layout_.segments + layout_.free));
  dense_.reset(static_cast<int>(reduced_.size()));
  for (int run = 0; run < std::ssize(runs_); ++run) add_arrival(run);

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
    for (int d = 0; d < std::ssize(form.mesh_values) / count; ++d) {
      const double* weights = &form.mesh_values[d * count];
      for (int run = 0; run < std::ssize(runs_); ++run) {
        dense_(row, run * n + d) += weights[runs_[run].first];
        for (int c = 0; c < width_; ++c) {
          const double* ends = &products_[(d * width_ + c) * count];
          double sum = 0;
          for (int j = runs_[run].first + 1; j < runs_[run].end; ++j)
            sum += weights[j] * ends[j - 1];
          dense_(row, columns_of(run)[c]) += sum;
        }
      }
    }
    ++row;
  }
}

void CondensedSolver::factor(const Collocation& problem, std::span<const double> scales) {
  problem_ = &problem;
  layout_ = problem.layout();
  intervals_.factor(problem);
  width_ = intervals_.columns();
  if (layout_.states == 2) {
    multiply_out<2>();
  } else {
    multiply_out<0>();
  }
  list_columns();
  assemble();

  for (int k = 0; k < border(0); ++k) dense_.scale(k) = scales[k % layout_.states];
  for (int k = 0; k < layout_.free; ++k) {
    dense_.scale(border(layout_.segments + k)) = scales[layout_.states + k];
  }
  // With many runs, elimination can grow exponentially on a cyclic matrix.
  dense_.factor(std::ssize(runs_) > layout_.segments + 1);
  end_offsets_.resize(static_cast<std::size_t>(layout_.states) * layout_.intervals);
  start_offsets_.resize(end_offsets_.size());
}

// Carries the particular solution along each run, from zero at its start, and forms the dense
// system's right-hand side.
template <int States>
void CondensedSolver::reduce(const double* rhs) {
  const int n = States > 0 ? States : layout_.states;
  const int count = layout_.intervals;
  const double* step = intervals_.transition(0, 0);
  for (const Run& run : runs_) {
    for (int c = 0; c < n; ++c) start_offsets_[c * count + run.first] = 0;
    for (int j = run.first + 1; j < run.end; ++j) {
      for (int c = 0; c < n; ++c) {
        start_offsets_[c * count + j] =
            end_offsets_[c * count + j - 1] + rhs[layout_.mesh_value(c, j)];
      }
      for (int r = 0; r < n; ++r) {
        double sum = end_offsets_[r * count + j];
        for (int c = 0; c < n; ++c) {
          sum += step[(r * width_ + c) * count + j] * start_offsets_[c * count + j];
        }
        end_offsets_[r * count + j] = sum;
      }
    }
  }

  for (int run = 0; run < std::ssize(runs_); ++run) {
    const auto [first, end, segment] = runs_[run];
    const double* arriving = &end_offsets_[(first > 0 ? first : count) - 1];
    const std::vector<double>& jump = problem_->jumps()[segment];
    const bool mapped = run == first_runs_[segment] && !jump.empty();
    for (int r = 0; r < n; ++r) {
      double sum = mapped ? 0 : arriving[r * count];
      for (int c = 0; c < n && mapped; ++c) {
        sum += jump[r * (n + 1 + layout_.free) + c] * arriving[c * count];
      }
      reduced_[run * n + r] = rhs[layout_.mesh_value(r, first)] + sum;
    }
  }
  for (int k = 0; k < layout_.segments + layout_.free; ++k)
    reduced_[border(k)] = rhs[layout_.start(k)];
  int row = border(static_cast<int>(problem_->point_equations().size()));
  for (const Row& form : problem_->rows()) {
    double sum = 0;
    for (std::size_t k = 0; k < form.mesh_values.size(); ++k)
      sum += form.mesh_values[k] * start_offsets_[k];
    reduced_[row++] -= sum;
  }
}

// Solves the dense system, and adds its effect to the particular solution.
void CondensedSolver::expand(const double* rhs, double* solution) {
  dense_.solve(reduced_);
  const int count = layout_.intervals;
  for (int d = 0; d < layout_.states; ++d) {
    double* values = solution + layout_.mesh_value(d, 0);
    std::copy_n(&start_offsets_[d * count], count, values);
    for (int run = 0; run < std::ssize(runs_); ++run) {
      values[runs_[run].first] = reduced_[run * layout_.states + d];
      for (int c = 0; c < width_; ++c) {
        const double* ends = &products_[(d * width_ + c) * count];
        const double weight = reduced_[columns_of(run)[c]];
        for (int j = runs_[run].first + 1; j < runs_[run].end; ++j)
          values[j] += weight * ends[j - 1];
      }
    }
  }
  for (int k = 0; k < layout_.segments + layout_.free; ++k)
    solution[layout_.start(k)] = reduced_[border(k)];
  problem_->local_parameters(solution, locals_);
  intervals_.solve(rhs, locals_.data(), solution);
}

void CondensedSolver::solve(const double* rhs, double* solution) {
  intervals_.end_offsets(rhs, end_offsets_.data());
  if (layout_.states == 2) {
    reduce<2>(rhs);
  } else {
    reduce<0>(rhs);
  }
  expand(rhs, solution);
}

void CondensedSolver::solve_tangent(double* solution) {
  std::fill(start_offsets_.begin(), start_offsets_.end(), 0.0);
  std::fill(reduced_.begin(), reduced_.end(), 0.0);
  reduced_.back() = 1;
  expand(nullptr, solution);
}

void CondensedSolver::append_transitions(int segment, std::vector<double>& factors) const {
  const int n = problem_->equations().model_states();
  const Mesh& mesh = problem_->mesh();
  for (int j = mesh.segments[segment].first; j < mesh.end_of(segment); ++j) {
    for (int r = 0; r < n; ++r) {
      for (int c = 0; c < n; ++c) factors.push_back(intervals_.transition(r, c)[j]);
    }
  }
}

}  // namespace graze::orbit
