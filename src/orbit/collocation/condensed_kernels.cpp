#include <algorithm>

#include "expression/pack.hpp"
#include "orbit/collocation/condensed_solver.hpp"

namespace graze::orbit {
namespace {

constexpr double kMaxGrowth = 1e3;
// Beyond this the runs grow longer, and Newton's method fails rather than takes hours.
constexpr int kMostDenseUnknowns = 600;
constexpr int kBlockRows = 4;

// This measure of growth does not depend on the states' units.
template <class States>
bool has_grown(States n, const double* product, int stride) {
  double growth = 0;
  for (int r = 0; r < n; ++r) {
    for (int c = 0; c <= r; ++c)
      growth = std::max(growth, std::abs(product[r * stride + c] * product[c * stride + r]));
  }
  return growth > kMaxGrowth * kMaxGrowth;
}

// Calls body(state, end) for each state, whose row of Phi is zero from the column `end` on. A small
// system is cheaper to treat as one tier.
template <class Body>
void for_each_row(int states, int tier_states, const Body& body) {
  for (int end = tier_states; end <= states; end += tier_states) {
    for (int r = end - tier_states; r < end; ++r) body(r, end);
  }
}
template <int States, class Body>
void for_each_row(Fixed<States> states, int /*tier_states*/, const Body& body) {
  for (int r = 0; r < states; ++r) body(r, states);
}

// Adds Phi times a product to `Parts` packs of a few rows, which stay in registers. Phi is stored
// by columns, and those from `end` on are zero in these rows.
template <int Parts>
void multiply_block(const double* phi, int height, int rows, int end, const double* in, double* out,
                    int stride) {
  std::array<std::array<Pack, Parts>, kBlockRows> sums;
  for (int r = 0; r < kBlockRows; ++r) {
    for (int p = 0; p < Parts; ++p)
      sums[r][p] = r < rows ? load(out + r * stride + p * kWidth) : Pack(0.0);
  }
  for (int d = 0; d < end; ++d, phi += height, in += stride) {
    for (int p = 0; p < Parts; ++p) {
      const Pack value = load(in + p * kWidth);
      for (int r = 0; r < kBlockRows; ++r) sums[r][p] = fused(Pack(phi[r]), value, sums[r][p]);
    }
  }
  for (int r = 0; r < kBlockRows; ++r) {
    for (int p = 0; p < Parts && r < rows; ++p) store(out + r * stride + p * kWidth, sums[r][p]);
  }
}

void add_matrix_product(const double* phi, int height, int n, int tier_states, const double* in,
                        double* out, int stride) {
  for (int r = 0; r < n; r += kBlockRows) {
    const int rows = std::min(kBlockRows, n - r);
    const int end = ((r + rows - 1) / tier_states + 1) * tier_states;
    int c = 0;
    const auto go_on = [&]<int Parts>(Fixed<Parts> /*parts*/) {
      for (; c + Parts * kWidth <= stride; c += Parts * kWidth)
        multiply_block<Parts>(phi + r, height, rows, end, in + c, out + r * stride + c, stride);
    };
    go_on(Fixed<3>{});
    go_on(Fixed<2>{});
    go_on(Fixed<1>{});
  }
}

}  // namespace

GRAZE_KERNEL void CondensedSolver::multiply_out_large<kPath>() {
  const int n = layout_.states;
  const int height = intervals_.height();
  const Mesh& mesh = problem_->mesh();
  const int tier_states = problem_->equations().sparsity().tier_states;
  // Each product starts as its interval's [Phi B] or [0 B].
  const auto begin = [&](int j, int first_column) {
    const double* step = intervals_.matrix(j);
    double* out = product(j, 0);
    for (int k = 0; k < n * stride_; k += kWidth) store(out + k, Pack(0.0));
    for (int c = first_column; c < width_; ++c) {
      for (int r = 0; r < n; ++r) out[r * stride_ + c] = step[c * height + r];
    }
  };
  run_count_ = 0;
  for (int k = 0; k < layout_.segments; ++k) {
    first_runs_[k] = run_count_;
    for (int j = mesh.segments[k].first, end = mesh.end_of(k); j < end;) {
      const int first = j;
      begin(j, 0);
      const bool may_end = (run_count_ + 1) * n < kMostDenseUnknowns;
      while (++j < end && !(may_end && has_grown(tier_states, product(j - 1, 0), stride_))) {
        begin(j, n);
        add_matrix_product(intervals_.matrix(j), height, n, tier_states, product(j - 1, 0),
                           product(j, 0), stride_);
      }
      runs_[run_count_++] = {first, j, k};
    }
  }
}

GRAZE_KERNEL void CondensedSolver::multiply_out<kPath>() {
  if (!intervals_.is_small()) return multiply_out_large<kPath>();
  const int count = layout_.intervals;
  const int width = width_;
  const int stride = stride_;
  const Mesh& mesh = problem_->mesh();
  const double* step = intervals_.transition(0, 0);
  double* const products = products_.data();
  const int tier_states = problem_->equations().sparsity().tier_states;
  with_count<2, 4>(layout_.states, [&](auto n) {
    // Each product starts as its interval's [0 B], by rows.
    const int size = n * stride;
    for (int k = 0; k < count * size; k += kWidth) store(products + k, Pack(0.0));
    for (int r = 0; r < n; ++r) {
      for (int c = n; c < width; ++c) {
        const double* entries = step + (r * width + c) * count;
        for (int j = 0; j < count; ++j) products[j * size + r * stride + c] = entries[j];
      }
    }

    run_count_ = 0;
    for (int k = 0; k < layout_.segments; ++k) {
      first_runs_[k] = run_count_;
      for (int j = mesh.segments[k].first, end = mesh.end_of(k); j < end;) {
        const int first = j;
        double* product = products + j * size;
        const auto phi = [&](int r, int c) { return step[(r * width + c) * count + j]; };
        for (int r = 0; r < n; ++r) {
          for (int c = 0; c < n; ++c) product[r * stride + c] = phi(r, c);
        }
        const bool may_end = (run_count_ + 1) * n < kMostDenseUnknowns;
        while (++j < end && !(may_end && has_grown(n, product, stride))) {
          product += size;
          for_each_row(n, tier_states, [&](int r, auto columns) {
            for (int c = 0; c < stride; c += model::kLanes) {
              double* out = product + r * stride + c;
              const double* in = product - size + c;
              std::array<Pack, model::kLanes / kWidth> sums;
              for (int part = 0; part < std::ssize(sums); ++part)
                sums[part] = load(out + part * kWidth);
              for (int d = 0; d < columns; ++d, in += stride) {
                const Pack entry(phi(r, d));
                for (int part = 0; part < std::ssize(sums); ++part)
                  sums[part] = fused(entry, load(in + part * kWidth), sums[part]);
              }
              for (int part = 0; part < std::ssize(sums); ++part)
                store(out + part * kWidth, sums[part]);
            }
          });
        }
        runs_[run_count_++] = {first, j, k};
      }
    }
  });
}

// Adds a form in the mesh values to a row of the dense system.
GRAZE_KERNEL void CondensedSolver::weigh_products<kPath>(const Row& form, int row) {
  const int count = layout_.intervals;
  const int states = static_cast<int>(form.mesh_values.size()) / count;
  const int size = layout_.states * stride_;
  for (int run = 0; run < run_count_; ++run) {
    const auto [first, end, segment] = runs_[run];
    for (int c = 0; c < width_; c += kWidth) {
      Pack total(0.0);
      for (int d = 0; d < states; ++d) {
        const double* weights = &form.mesh_values[d * count];
        const double* entries = product(first, d) + c;
        Pack sum(0.0);
        for (int j = first + 1; j < end; ++j, entries += size)
          sum = fused(Pack(weights[j]), load(entries), sum);
        total += sum;
      }
      store(&work_[c], total);
    }
    for (int d = 0; d < states; ++d) work_[d] += form.mesh_values[d * count + first];
    for (int c = 0; c < width_; ++c) dense_(row, columns_of(run)[c]) += work_[c];
  }
}

GRAZE_KERNEL void CondensedSolver::carry_along_large_runs<kPath>(double* values, int stride) {
  const int n = layout_.states;
  const int height = intervals_.height();
  double* sums = work_.data();
  for (int run = 0; run < run_count_; ++run) {
    for (int j = runs_[run].first, last = runs_[run].end - 1; j < last; ++j) {
      for (int r = 0; r < height; ++r) sums[r] = r < n ? offsets_[r * layout_.intervals + j] : 0;
      const double* column = intervals_.matrix(j);
      for (int c = 0; c < n; ++c, column += height) {
        const Pack value(values[c * stride + j]);
        for (int r = 0; r < height; r += kWidth)
          store(sums + r, fused(load(column + r), value, load(sums + r)));
      }
      for (int r = 0; r < n; ++r) values[r * stride + j + 1] = sums[r];
    }
  }
}

// From the first of each run's mesh values, values[state * stride + interval], finds the others.
GRAZE_KERNEL void CondensedSolver::carry_along_runs<kPath>(double* values, int stride) {
  if (!intervals_.is_small()) return carry_along_large_runs<kPath>(values, stride);
  const int count = layout_.intervals;
  const int width = width_;
  const double* __restrict step = intervals_.transition(0, 0);
  const double* __restrict offsets = offsets_.data();
  const int tier_states = problem_->equations().sparsity().tier_states;
  with_count<2, 4>(layout_.states, [&](auto n) {
    for (int run = 0; run < run_count_; ++run) {
      for (int j = runs_[run].first, last = runs_[run].end - 1; j < last; ++j) {
        for_each_row(n, tier_states, [&](int r, auto columns) {
          double sum = offsets[r * count + j];
          for (int c = 0; c < columns; ++c)
            sum = fused(step[(r * width + c) * count + j], values[c * stride + j], sum);
          values[r * stride + j + 1] = sum;
        });
      }
    }
  });
}

// Adds B dq to the offsets.
GRAZE_KERNEL void CondensedSolver::add_local_effects<kPath>() {
  const int n = layout_.states;
  const int count = layout_.intervals;
  const double* locals = locals_.data();
  if (!intervals_.is_small()) {
    for (int j = 0; j < count; ++j) {
      for (int q = 0; q < 2 + layout_.free; ++q) {
        const double* effects = intervals_.matrix(j) + (n + q) * intervals_.height();
        for (int r = 0; r < n; ++r) offsets_[r * count + j] += effects[r] * locals[q * count + j];
      }
    }
    return;
  }
  for (int r = 0; r < n; ++r) {
    const double* effects = intervals_.transition(r, n);
    double* offsets = &offsets_[r * count];
    for (int j = 0; j < count; j += kWidth) {
      Pack sum = load(offsets + j);
      for (int k = j; k < (2 + layout_.free) * count; k += count)
        sum = fused(load(effects + k), load(locals + k), sum);
      store(offsets + j, sum);
    }
  }
}

}  // namespace graze::orbit
