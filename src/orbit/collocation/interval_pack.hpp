// For the kernels of the IntervalSolver: one pack of intervals, with the factors `Lu` of the
// velocities' Schur complement. Its vectors hold the states by their places in the Sparsity, with a
// state's Gauss nodes together.
#pragma once

#include "orbit/collocation/interval_solver.hpp"
#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {
inline namespace GRAZE_PATH {

template <class Lu, class States>
class IntervalPack {
 public:
  /// `factors` lie at the head of the pack's storage.
  IntervalPack(const Collocation& problem, const IntervalSolver::Storage& storage, Lu factors,
               States tier_states, double* scratch, int first_interval)
      : layout(problem.layout()),
        scheme(problem.scheme()),
        sparsity(problem.equations().sparsity()),
        m(factors.m),
        j(first_interval),
        n(tier_states),
        first_local(problem.first_local()),
        lu(factors),
        couplings(lu.entries + storage.couplings),
        responses(lu.entries + storage.responses),
        adjoints(lu.entries + storage.adjoints),
        work(packs(scratch)) {}

  [[nodiscard]] int length() const { return m * layout.states; }
  [[nodiscard]] int first_of(int state) const { return m * sparsity.place[state]; }

  void read(const Collocation& problem) const {
    const Linearised& field = problem.equations().field();
    const Pack h = load(&problem.lengths()[j]);
    const auto copy_times_h = [&](int output, Pack* to) {
      const model::Column column = field.tape.column(output);
      for (int i = 0; i < m; ++i) to[i] = h * load(column.from(i * layout.intervals + j));
    };
    Pack* coupling = couplings;
    for (const Sparsity::Entry& entry : sparsity.entries) {
      copy_times_h(entry.output, coupling);
      coupling += m;
    }

    const Pack share = load(&problem.shares()[j]);
    const double* fractions = problem.fractions().data();
    for (int c = 0; c < layout.states; ++c) {
      Pack* response = responses + first_of(c);
      const model::Column rate = field.tape.column(field.value(c));
      const model::Column by_phase = field.tape.column(field.by_phase(c));
      for (int i = 0, node = j; first_local == 0 && i < m; ++i, node += layout.intervals) {
        const Pack by_shift = h * load(by_phase.from(node));
        const Pack by_end = fused(by_shift, load(fractions + node), share * load(rate.from(node)));
        response[i] = by_shift - by_end;
        response[length() + i] = by_end;
      }
      for (int k = 0; k < layout.free; ++k)
        copy_times_h(field.by_parameter(c, k), response + (2 + k) * length());
    }
  }

  void form_complement() const {
    lu.fill_diagonal(scheme);
    const int pitch = lu.pitch();
    for (int e = 0; e < sparsity.first_from_position; ++e) {
      Pack* corner = lu.tile(sparsity.entries[e].row, sparsity.entries[e].column);
      for (int i = 0; i < m; ++i) corner[i * pitch + i] -= couplings[e * m + i];
    }
    for (const auto [from, to] : sparsity.through_positions) {
      Pack* corner = lu.tile(sparsity.entries[from].row, sparsity.entries[to].column);
      NodePacks right;
      for (int k = 0; k < m; ++k) right[k] = couplings[to * m + k];
      for (int i = 0; i < m; ++i, corner += pitch) {
        const Pack left = couplings[from * m + i];
        for (int k = 0; k < m; ++k)
          corner[k] = fused_less(left * scheme.integral[i][k], right[k], corner[k]);
      }
    }
  }

  // In place, with M.
  void solve(Pack* y) const {
    int e = sparsity.first_link;
    for (int tier = 0; tier < sparsity.tiers; ++tier) {
      for (; e < std::ssize(sparsity.entries) && sparsity.entries[e].row < (tier + 1) * n; ++e)
        add_product(e, y + m * sparsity.entries[e].column, y + m * sparsity.entries[e].row);
      solve_tier<false>(y + tier * n * m);
    }
  }

  /// The Gauss nodes of a Vector.
  void gather(const double* values, Pack* y) const {
    for (int c = 0; c < layout.states; ++c) {
      Pack* own = y + first_of(c);
      for (int i = 0; i < m; ++i) own[i] = load(values + layout.value(c, i + 1, j));
    }
  }

  /// As IntervalSolver::solve.
  void substitute(const double* rhs, const double* locals, double* solution) const {
    Pack* y = work + length();
    for (int c = 0; c < layout.states; ++c) {
      const Pack x = load(solution + layout.mesh_value(c, j));
      NodePacks sums;
      for (int i = 0; i < m; ++i) {
        const Pack given = rhs != nullptr ? load(rhs + layout.value(c, i + 1, j)) : Pack(0.0);
        sums[i] = fused_less(Pack(scheme.slope[i + 1][0]), x, given);
      }
      const int first = first_of(c);
      for (int q = first_local; q < 2 + layout.free; ++q) {
        const Pack local = load(locals + q * layout.intervals + j);
        const Pack* response = responses + q * length() + first;
        for (int i = 0; i < m; ++i) sums[i] = fused(response[i], local, sums[i]);
      }
      for (int i = 0; i < m; ++i) y[first + i] = sums[i];
    }
    solve(y);
    for (int c = 0; c < layout.states; ++c) {
      const Pack* values = y + first_of(c);
      for (int i = 0; i < m; ++i) store(solution + layout.value(c, i + 1, j), values[i]);
    }
  }

  const Layout layout;
  const GaussScheme& scheme;
  const Sparsity& sparsity;
  const decltype(Lu::m) m;
  const int j;     // The first of the intervals.
  const States n;  // In a tier.
  const int first_local;
  const Lu lu;
  Pack* const couplings;  // G, an entry of the sparsity at a time.
  Pack* const responses;  // Q, a column at a time.
  Pack* const adjoints;
  Pack* const work;  // Two vectors; solving uses the first.

  template <bool Transposed>
  void solve_tier(Pack* y) const {
    integrate<Transposed>(y, work);
    finish_tier<Transposed>(y);
  }

  // With A times the positions of y in `work`.
  template <bool Transposed>
  void finish_tier(Pack* y) const {
    const int middle = sparsity.first_to_position;
    couple<Transposed>(Transposed ? middle : sparsity.first_from_position,
                       Transposed ? sparsity.first_link : middle, work, y);
    lu.template solve<Transposed>(y);
    couple<Transposed>(Transposed ? sparsity.first_from_position : middle,
                       Transposed ? middle : sparsity.first_link, y, y);
    integrate<Transposed>(y, y);
  }

  // Applies A to the positions.
  template <bool Transposed>
  void integrate(const Pack* from, Pack* to) const {
    for (int first = lu.size(); first < n * m; first += m) {
      const auto weight = [&](int i, int k) {
        return Pack(Transposed ? scheme.integral[k][i] : scheme.integral[i][k]);
      };
      NodePacks sums;
      for (int i = 0; i < m; ++i) sums[i] = weight(i, 0) * from[first];
      for (int k = 1; k < m; ++k) {
        const Pack value = from[first + k];
        for (int i = 0; i < m; ++i) sums[i] = fused(weight(i, k), value, sums[i]);
      }
      for (int i = 0; i < m; ++i) to[first + i] = sums[i];
    }
  }

  // Adds some entries of G times a vector.
  template <bool Transposed>
  void couple(int first, int end, const Pack* from, Pack* to) const {
    for (int e = first; e < end; ++e) {
      const Sparsity::Entry& entry = sparsity.entries[e];
      add_product(e, from + m * (Transposed ? entry.row : entry.column),
                  to + m * (Transposed ? entry.column : entry.row));
    }
  }

  void add_product(int entry, const Pack* in, Pack* out) const {
    for (int i = 0; i < m; ++i) out[i] = fused(couplings[entry * m + i], in[i], out[i]);
  }
};

}  // namespace GRAZE_PATH
}  // namespace graze::orbit
