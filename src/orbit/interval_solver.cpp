#include "orbit/interval_solver.hpp"

namespace graze::orbit {

using model::kLanes;
using model::Pack;
using model::packs;

inline void IntervalSolver::assemble(const Collocation& problem, int block) {
  const Layout layout = layout_;
  const Linearised& field = problem.equations().field();
  const int width = size_ + columns_;
  const Pack h = packs(problem.lengths().data())[block];
  Pack* matrix = packs(&matrices_[offset(block)]);
  for (int k = 0; k < size_ * width; ++k) matrix[k] = Pack{};
  for (int c = 0; c < layout.states; ++c) {
    for (int i = 1; i <= layout.degree; ++i) {
      Pack* row = matrix + row_of(c, i) * width;
      for (int k = 1; k <= layout.degree; ++k) row[row_of(c, k)] = Pack{} + scheme_->slope[i][k];
      for (int d = 0; d < layout.states; ++d) {
        row[row_of(d, i)] -=
            h * field.tape.column(field.by_state(c, d)).pack((i - 1) * layout.blocks() + block);
      }
      row[size_ + c] = Pack{} - scheme_->slope[i][0];
      for (int q = 0; q < 2 + layout.free; ++q) {
        problem.by_local_parameter(q, c, i, block, row[size_ + layout.states + q]);
      }
    }
  }
}

// Leaves the multipliers below the diagonal, the reciprocal pivots on it, and the solutions in
// place of the right-hand sides.
inline void IntervalSolver::eliminate(int block) {
  const int size = size_;
  const int width = size_ + columns_;
  Pack* matrix = packs(&matrices_[offset(block)]);
  for (int k = 0; k < size; ++k) {
    const Pack* pivot_row = matrix + k * width;
    const Pack inverse = matrix[k * width + k] = 1 / pivot_row[k];
    for (int r = k + 1; r < size; ++r) {
      Pack* row = matrix + r * width;
      const Pack factor = row[k] *= inverse;
      for (int j = k + 1; j < width; ++j) row[j] -= factor * pivot_row[j];
    }
  }
  for (int r = size - 1; r >= 0; --r) {
    Pack* row = matrix + r * width;
    for (int j = size; j < width; ++j) {
      Pack sum = row[j];
      for (int k = size - 1; k > r; --k) sum -= row[k] * matrix[k * width + j];
      row[j] = sum * row[r];
    }
  }
}

inline void IntervalSolver::extrapolate(int block) {
  const int width = size_ + columns_;
  const Pack* responses = packs(&matrices_[offset(block)]) + size_;
  for (int c = 0; c < layout_.states; ++c) {
    for (int j = 0; j < columns_; ++j) {
      Pack sum = Pack{} + (j == c ? scheme_->at_end[0] : 0);
      for (int i = 1; i <= layout_.degree; ++i) {
        sum += scheme_->at_end[i] * responses[row_of(c, i) * width + j];
      }
      packs(transitions_.data())[(c * columns_ + j) * layout_.blocks() + block] = sum;
    }
  }
}

GRAZE_SIMD void IntervalSolver::factor_blocks(const Collocation& problem) {
  for (int block = 0; block < layout_.blocks(); ++block) {
    assemble(problem, block);
    eliminate(block);
    extrapolate(block);
  }
}

void IntervalSolver::factor(const Collocation& problem) {
  layout_ = problem.layout();
  scheme_ = &problem.scheme();
  size_ = layout_.states * layout_.degree;
  columns_ = layout_.states + 2 + layout_.free;
  if (matrices_.size() < offset(layout_.blocks())) matrices_.resize(offset(layout_.blocks()));
  transitions_.resize(static_cast<std::size_t>(layout_.states) * columns_ * layout_.intervals);
  work_.resize(static_cast<std::size_t>(size_) * kLanes);
  factor_blocks(problem);
}

GRAZE_SIMD void IntervalSolver::solve_particular(const double* rhs, double* solution,
                                                 double* offsets) {
  const Layout layout = layout_;
  const int size = size_;
  const int width = size_ + columns_;
  Pack* y = packs(work_.data());
  for (int b = 0; b < layout.blocks(); ++b) {
    const Pack* matrix = packs(&matrices_[offset(b)]);
    for (int c = 0; c < layout.states; ++c) {
      for (int i = 1; i <= layout.degree; ++i) y[row_of(c, i)] = packs(rhs)[layout.pack(c, i, b)];
    }
    for (int r = 1; r < size; ++r) {
      Pack sum = y[r];
      for (int k = 0; k < r; ++k) sum -= matrix[r * width + k] * y[k];
      y[r] = sum;
    }
    for (int r = size - 1; r >= 0; --r) {
      Pack sum = y[r];
      for (int k = size - 1; k > r; --k) sum -= matrix[r * width + k] * y[k];
      y[r] = sum * matrix[r * width + r];
    }
    for (int c = 0; c < layout.states; ++c) {
      Pack end{};
      for (int i = 1; i <= layout.degree; ++i) {
        packs(solution)[layout.pack(c, i, b)] = y[row_of(c, i)];
        end += scheme_->at_end[i] * y[row_of(c, i)];
      }
      packs(offsets)[c * layout.blocks() + b] = end;
    }
  }
}

GRAZE_SIMD void IntervalSolver::add_homogeneous(const double* locals, double* solution) const {
  const Layout layout = layout_;
  const int width = size_ + columns_;
  for (int b = 0; b < layout.blocks(); ++b) {
    const Pack* responses = packs(&matrices_[offset(b)]) + size_;
    for (int c = 0; c < layout.states; ++c) {
      for (int i = 1; i <= layout.degree; ++i) {
        const Pack* response = responses + row_of(c, i) * width;
        Pack sum = packs(solution)[layout.pack(c, i, b)];
        for (int d = 0; d < layout.states; ++d) {
          sum += response[d] * packs(solution)[layout.pack(d, 0, b)];
        }
        for (int q = 0; q < 2 + layout.free; ++q) {
          sum += response[layout.states + q] * packs(locals)[q * layout.blocks() + b];
        }
        packs(solution)[layout.pack(c, i, b)] = sum;
      }
    }
  }
}

}  // namespace graze::orbit
