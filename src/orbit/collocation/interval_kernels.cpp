// Systems of one or two degrees of freedom, which are by far the commonest. Their loops have fixed
// lengths, and one solve with the transpose of M gives a row of [Phi B].
#include "orbit/collocation/interval_pack.hpp"
#include "orbit/collocation/tiled_lu.hpp"

namespace graze::orbit {
namespace {

template <int Velocities>
using SmallLu = TiledLu<Fixed<kUsualDegree>, Fixed<Velocities>>;

template <int Velocities>
struct SmallPack : IntervalPack<SmallLu<Velocities>, Fixed<2 * Velocities>> {
  using Base = IntervalPack<SmallLu<Velocities>, Fixed<2 * Velocities>>;
  using Base::adjoints, Base::first_local, Base::first_of, Base::layout, Base::length, Base::lu,
      Base::m, Base::n, Base::responses, Base::scheme, Base::sparsity, Base::work,
      Base::add_product;
  using Base::Base;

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
      return this->template finish_tier<true>(part);
    }
    for (int e = sparsity.first_link; e < std::ssize(sparsity.entries); ++e) {
      const auto [row, column, output] = sparsity.entries[e];
      if (column / n == source && sparsity.acts_on(row / n, tier))
        add_product(e, adjoint(tier, c, row / n) + row % n * m, part + column % n * m);
    }
    this->template solve_tier<true>(part);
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
};

template <class Body>
void for_each_pack(const Collocation& problem, const IntervalSolver::Storage& storage, double* all,
                   double* work, const Body& body) {
  const auto run = [&]<int Velocities>(Fixed<Velocities> /*count*/) {
    for (int j = 0; j < problem.layout().intervals; j += kWidth) {
      Pack* own = packs(all + static_cast<std::size_t>(j) * storage.size);
      body(SmallPack<Velocities>(problem, storage, {own, {}, {}}, {}, work, j));
    }
  };
  if (problem.equations().sparsity().velocities == 1) return run(Fixed<1>{});
  run(Fixed<2>{});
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
    pack.gather(rhs, pack.work);
    double* out = offsets + pack.j;
    for (int tier = 0; tier < pack.sparsity.tiers; ++tier) {
      for (int c = 0; c < pack.n; ++c, out += pack.layout.intervals)
        store(out, pack.weigh(tier, c, pack.work));
    }
  });
}

GRAZE_KERNEL void IntervalSolver::substitute<kPath>(const double* rhs, const double* locals,
                                                    double* solution) {
  for_each_pack(*problem_, storage_, packs_.data(), work_.data(),
                [&](const auto pack) { pack.substitute(rhs, locals, solution); });
}

}  // namespace graze::orbit
