#include "orbit/collocation/interval_solver.hpp"
#include "orbit/collocation/tiled_lu.hpp"

namespace graze::orbit {
namespace {

// One pack of intervals. Its vectors hold the states by their places in the Sparsity, with a
// state's Gauss nodes together.
template <class Degree, class Velocities, class States>
class IntervalPack {
 public:
  IntervalPack(const Collocation& problem, const IntervalSolver::Storage& storage, Degree degree,
               Velocities velocities, States tier_states, double* all, double* scratch,
               int first_interval)
      : layout(problem.layout()),
        scheme(problem.scheme()),
        sparsity(problem.equations().sparsity()),
        m(degree),
        j(first_interval),
        n(tier_states),
        first_local(problem.first_local()),
        lu{packs(all + static_cast<std::size_t>(j) * storage.size), degree, velocities},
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
    const int size = lu.size();
    for (int i = 0; i < m; ++i) {
      NodePacks slopes;
      for (int k = 0; k < m; ++k) slopes[k] = scheme.slope[i + 1][k + 1];
      for (int first = 0; first < size; first += m) {
        Pack* row = lu.entries + (first + i) * size;
        for (int column = 0; column < size; column += m) {
          for (int k = 0; k < m; ++k) row[column + k] = column == first ? slopes[k] : Pack(0.0);
        }
      }
    }
    for (int e = 0; e < sparsity.first_from_position; ++e) {
      Pack* corner = lu.entries + (sparsity.entries[e].row * size + sparsity.entries[e].column) * m;
      for (int i = 0; i < m; ++i) corner[i * size + i] -= couplings[e * m + i];
    }
    for (const auto [from, to] : sparsity.through_positions) {
      Pack* corner =
          lu.entries + (sparsity.entries[from].row * size + sparsity.entries[to].column) * m;
      NodePacks right;
      for (int k = 0; k < m; ++k) right[k] = couplings[to * m + k];
      for (int i = 0; i < m; ++i, corner += size) {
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

  // The adjoint of a state is the solution with the transpose of M for its end value. This is the
  // part in the tier `source` of that of the c-th state in `tier`. The part in its own tier is the
  // same for all tiers.
  [[nodiscard]] Pack* adjoint(int tier, int c, int source) const {
    const int pair = source == tier ? 0 : 1 + tier * (tier - 1) / 2 + source;
    return adjoints + (pair * n + c) * n * m;
  }

  void find_adjoint(int tier, int c, int source) const {
    Pack* part = adjoint(tier, c, source);
    for (int k = 0; k < n * m; ++k) part[k] = 0.0;
    if (source == tier) {
      // The transpose of A turns the weights of the end value into those of the quadrature.
      for (int k = lu.size(); k < n * m; ++k) work[k] = 0.0;
      for (int i = 0, first = first_of(c); i < m; ++i) {
        part[first + i] = scheme.at_end[i + 1];
        work[first + i] = scheme.weights[i + 1];
      }
      return finish_tier<true>(part);
    }
    for (int e = sparsity.first_link; e < std::ssize(sparsity.entries); ++e) {
      const auto [row, column, output] = sparsity.entries[e];
      if (column / n == source && sparsity.acts_on(row / n, tier))
        add_product(e, adjoint(tier, c, row / n) + row % n * m, part + column % n * m);
    }
    solve_tier<true>(part);
  }

  // The product of one state's adjoint with a vector.
  [[nodiscard]] Pack weigh(int tier, int c, const Pack* vector) const {
    Pack sum(0.0);
    for (int source = 0; source <= tier; ++source) {
      if (!sparsity.acts_on(source, tier)) continue;
      const Pack* a = adjoint(tier, c, source);
      const Pack* b = vector + source * n * m;
      for (const Pack* end = a + n * m; a != end; a += m, b += m) {
        Pack part = a[0] * b[0];
        for (int i = 1; i < m; ++i) part = fused(a[i], b[i], part);
        sum += part;
      }
    }
    return sum;
  }

  // Writes the state's row of [Phi B].
  void find_transition(int tier, int c, double* row) const {
    for (int source = 0; source < sparsity.tiers; ++source) {
      const Pack* part = sparsity.acts_on(source, tier) ? adjoint(tier, c, source) : nullptr;
      for (int d = 0; d < n; ++d, row += layout.intervals) {
        Pack sum(d == c && source == tier ? scheme.at_end[0] : 0);
        if (part != nullptr) {
          for (int i = 0; i < m; ++i)
            sum = fused_less(Pack(scheme.slope[i + 1][0]), part[first_of(d) + i], sum);
        }
        store(row, sum);
      }
    }
    for (int q = 0; q < 2 + layout.free; ++q, row += layout.intervals)
      store(row, q < first_local ? Pack(0.0) : weigh(tier, c, responses + q * length()));
  }

  const Layout layout;
  const GaussScheme& scheme;
  const Sparsity& sparsity;
  const Degree m;
  const int j;     // The first of the intervals.
  const States n;  // In a tier.
  const int first_local;
  const TiledLu<Degree, Velocities> lu;
  Pack* const couplings;  // G, an entry of the sparsity at a time.
  Pack* const responses;  // Q, a column at a time.
  Pack* const adjoints;
  Pack* const work;  // Two vectors; solving uses the first.

 private:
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

// One and two degrees of freedom are by far the commonest cases, and get loops of fixed length.
template <class Body>
void for_each_pack(const Collocation& problem, const IntervalSolver::Storage& storage, double* all,
                   double* work, const Body& body) {
  const auto run = [&](auto... sizes) {
    for (int j = 0; j < problem.layout().intervals; j += kWidth)
      body(IntervalPack(problem, storage, sizes..., all, work, j));
  };
  const int velocities = problem.equations().sparsity().velocities;
  const int n = problem.equations().sparsity().tier_states;
  constexpr Fixed<kUsualDegree> kDegree;
  if (problem.layout().degree != kUsualDegree) return run(problem.layout().degree, velocities, n);
  if (velocities == 1 && n == 2) return run(kDegree, Fixed<1>{}, Fixed<2>{});
  if (velocities == 2 && n == 4) return run(kDegree, Fixed<2>{}, Fixed<4>{});
  run(kDegree, velocities, n);
}

}  // namespace

GRAZE_KERNEL void IntervalSolver::eliminate<kPath>() {
  for_each_pack(*problem_, storage_, packs_.data(), work_.data(), [&](const auto pack) {
    pack.read(*problem_);
    pack.form_complement();
    pack.lu.factor();
    double* row = &transitions_[pack.j];
    for (int tier = 0; tier < pack.sparsity.tiers; ++tier) {
      for (int source = std::max(tier - 1, 0); source >= 0; --source) {
        for (int c = 0; c < pack.n && pack.sparsity.acts_on(source, tier); ++c)
          pack.find_adjoint(tier, c, source);
      }
      for (int c = 0; c < pack.n; ++c, row += columns() * pack.layout.intervals)
        pack.find_transition(tier, c, row);
    }
  });
}

GRAZE_KERNEL void IntervalSolver::weigh<kPath>(const double* rhs, double* offsets) {
  for_each_pack(*problem_, storage_, packs_.data(), work_.data(), [&](const auto pack) {
    const Layout& layout = pack.layout;
    for (int c = 0; c < layout.states; ++c) {
      Pack* values = pack.work + pack.first_of(c);
      for (int i = 0; i < pack.m; ++i) values[i] = load(rhs + layout.value(c, i + 1, pack.j));
    }
    double* out = offsets + pack.j;
    for (int tier = 0; tier < pack.sparsity.tiers; ++tier) {
      for (int c = 0; c < pack.n; ++c, out += layout.intervals)
        store(out, pack.weigh(tier, c, pack.work));
    }
  });
}

GRAZE_KERNEL void IntervalSolver::substitute<kPath>(const double* rhs, const double* locals,
                                                    double* solution) {
  for_each_pack(*problem_, storage_, packs_.data(), work_.data(), [&](const auto pack) {
    const Layout& layout = pack.layout;
    Pack* y = pack.work + pack.length();
    for (int c = 0; c < layout.states; ++c) {
      const Pack x = load(solution + layout.mesh_value(c, pack.j));
      NodePacks sums;
      for (int i = 0; i < pack.m; ++i) {
        const Pack given = rhs != nullptr ? load(rhs + layout.value(c, i + 1, pack.j)) : Pack(0.0);
        sums[i] = fused_less(Pack(pack.scheme.slope[i + 1][0]), x, given);
      }
      const int first = pack.first_of(c);
      for (int q = pack.first_local; q < 2 + layout.free; ++q) {
        const Pack local = load(locals + q * layout.intervals + pack.j);
        const Pack* response = pack.responses + q * pack.length() + first;
        for (int i = 0; i < pack.m; ++i) sums[i] = fused(response[i], local, sums[i]);
      }
      for (int i = 0; i < pack.m; ++i) y[first + i] = sums[i];
    }
    pack.solve(y);
    for (int c = 0; c < layout.states; ++c) {
      const Pack* values = y + pack.first_of(c);
      for (int i = 0; i < pack.m; ++i) store(solution + layout.value(c, i + 1, pack.j), values[i]);
    }
  });
}

}  // namespace graze::orbit
