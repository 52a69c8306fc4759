// Systems of any size. With the Schur complement S = L U, the velocities' response to a change of
// the first value of state c is S^-1 b_c, and the end value of state r takes w_r' of that. So
//
//   Phi_rc = (U^-T w_r)' (L^-1 b_c) + a constant on the diagonal.
//
// Both vectors are sparse. In a structure's arrow, each reaches one mode and the named points, so
// all of Phi costs a few products for each entry.
#include "orbit/collocation/interval_pack.hpp"
#include "orbit/collocation/sparse_lu.hpp"

namespace graze::orbit {
namespace {

template <class Degree>
struct SparsePack : IntervalPack<SparseLu<Degree>, int> {
  using Base = IntervalPack<SparseLu<Degree>, int>;
  using Base::Base;
  using Base::couplings, Base::first_of, Base::layout, Base::length, Base::lu, Base::m, Base::n,
      Base::scheme, Base::sparsity, Base::work;

  // The vector that solving leaves alone, and after it the nonzero tiles of each U^-T w_r.
  [[nodiscard]] Pack* vector() const { return work + length(); }
  [[nodiscard]] Pack* rows() const { return work + 2 * length(); }

  void clear(int count) const {
    for (int k = 0; k < count; ++k) vector()[k] = 0.0;
  }

  [[nodiscard]] Pack end_of(int state) const {
    const Pack* y = vector() + first_of(state);
    Pack sum = scheme.at_end[1] * y[0];
    for (int i = 1; i < m; ++i) sum = fused(Pack(scheme.at_end[i + 1]), y[i], sum);
    return sum;
  }

  void find_rows() const {
    clear(lu.size());
    Pack* y = vector();
    Pack* out = rows();
    for (int r = 0; r < n; ++r) {
      const int place = sparsity.place[r];
      for (int i = 0; i < m && place < sparsity.velocities; ++i)
        y[place * m + i] = scheme.at_end[i + 1];
      for (const int e : sparsity.of_position[place]) {
        for (int i = 0; i < m && e >= sparsity.first_to_position; ++i)
          y[sparsity.entries[e].column * m + i] = scheme.weights[i + 1] * couplings[e * m + i];
      }
      for (const int k : sparsity.row_reach[place]) {
        lu.forward_transposed(k, y);
        for (int i = 0; i < m; ++i) *out++ = std::exchange(y[k * m + i], 0.0);
      }
    }
  }

  // Of a tier's own block. The vector must be zero, and is left so.
  void find_column(int c, Pack* column) const {
    const int place = sparsity.place[c];
    const bool is_velocity = place < sparsity.velocities;
    Pack* y = vector();
    for (int i = 0; i < m && is_velocity; ++i) y[place * m + i] = -scheme.slope[i + 1][0];
    for (const int e : sparsity.of_position[place]) {
      for (int i = 0; i < m && e < sparsity.first_to_position; ++i)
        y[sparsity.entries[e].row * m + i] = couplings[e * m + i];
    }
    for (const int k : sparsity.column_reach[place]) lu.forward(k, y);
    const Pack* w = rows();
    for (int r = 0; r < n; ++r) {
      Pack sum(r != c ? 0 : is_velocity ? scheme.at_end[0] : 1);
      for (const int k : sparsity.row_reach[sparsity.place[r]]) {
        Pack part = w[0] * y[k * m];
        for (int i = 1; i < m; ++i) part = fused(w[i], y[k * m + i], part);
        sum += part;
        w += m;
      }
      column[r] = sum;
    }
    for (const int k : sparsity.column_reach[place]) {
      for (int i = 0; i < m; ++i) y[k * m + i] = 0.0;
    }
  }

  // Any column, by a whole solve.
  void solve_for_column(int c, Pack* column) const {
    const int local = c - layout.states;
    clear(length());
    for (int i = 0; i < m && local < 0; ++i) vector()[first_of(c) + i] = -scheme.slope[i + 1][0];
    for (int k = 0; k < length() && local >= this->first_local; ++k)
      vector()[k] = this->responses[local * length() + k];
    this->solve(vector());
    for (int r = 0; r < layout.states; ++r) column[r] = end_of(r) + (r == c ? scheme.at_end[0] : 0);
  }
};

template <class Body>
void for_each_sparse_pack(const Collocation& problem, const IntervalSolver::Storage& storage,
                          double* all, double* work, const Body& body) {
  const Sparsity& sparsity = problem.equations().sparsity();
  with_degree(problem.layout().degree, [&](auto m) {
    for (int j = 0; j < problem.layout().intervals; j += kWidth) {
      Pack* own = packs(all + static_cast<std::size_t>(j) * storage.size);
      body(SparsePack<decltype(m)>(problem, storage, {own, m, &sparsity.fill}, sparsity.tier_states,
                                   work, j));
    }
  });
}

}  // namespace

GRAZE_KERNEL void IntervalSolver::eliminate_sparse<kPath>() {
  const int states = layout_.states;
  const std::size_t apart = static_cast<std::size_t>(columns()) * height();
  for_each_sparse_pack(*problem_, storage_, packs_.data(), work_.data(), [&](const auto pack) {
    pack.read(*problem_);
    pack.form_complement();
    pack.lu.factor();
    Pack* entries = packs(column_.data());
    // Writes `count` entries from `entries` to the rows from `first` on, and zeros before them.
    const auto put = [&](int c, int first, int count) {
      double* out = &transitions_[pack.j * apart + c * height()];
      for (int lane = 0; lane < kWidth; ++lane, out += apart) {
        for (int r = 0; r < first; ++r) out[r] = 0;
        for (int r = 0; r < count; ++r) out[first + r] = column_[r * kWidth + lane];
      }
    };
    const int last = states - pack.n;
    pack.find_rows();
    for (int c = 0; c < pack.n; ++c) {
      pack.find_column(c, entries);
      put(last + c, last, pack.n);
    }
    for (int c = 0; c < columns(); ++c) {
      if (c >= last && c < states) continue;
      pack.solve_for_column(c, entries);
      put(c, 0, states);
    }
  });
}

GRAZE_KERNEL void IntervalSolver::weigh_sparse<kPath>(const double* rhs, double* offsets) {
  for_each_sparse_pack(*problem_, storage_, packs_.data(), work_.data(), [&](const auto pack) {
    pack.gather(rhs, pack.vector());
    pack.solve(pack.vector());
    for (int c = 0; c < pack.layout.states; ++c)
      store(offsets + c * pack.layout.intervals + pack.j, pack.end_of(c));
  });
}

GRAZE_KERNEL void IntervalSolver::substitute_sparse<kPath>(const double* rhs, const double* locals,
                                                           double* solution) {
  for_each_sparse_pack(*problem_, storage_, packs_.data(), work_.data(),
                       [&](const auto pack) { pack.substitute(rhs, locals, solution); });
}

}  // namespace graze::orbit
