#include "orbit/collocation/interval_solver.hpp"

namespace graze::orbit {

using model::kLanes;
using model::Pack;
using model::packs;

// One block of eight intervals. Its vectors hold the velocities first, then the positions, with a
// state's Gauss nodes together. A template argument of 0 is a size known only at run time.
template <int Degree, int Velocities>
class IntervalSolver::Block {
 public:
  Block(IntervalSolver& solver, int index)
      : layout(solver.layout_),
        scheme(*solver.scheme_),
        sparsity(*solver.sparsity_),
        index(index),
        lu(packs(&solver.blocks_[index * solver.block_size_])),
        couplings(lu + size() * size()),
        responses(couplings + sparsity.entries.size() * m()),
        adjoints(responses + (2 + layout.free) * length()),
        work(packs(solver.work_.data())) {}

  [[nodiscard]] int m() const { return Degree > 0 ? Degree : layout.degree; }
  [[nodiscard]] int size() const {
    return m() * (Velocities > 0 ? Velocities : sparsity.velocities);
  }
  [[nodiscard]] int length() const { return m() * layout.states; }
  [[nodiscard]] int first_of(int state) const { return m() * sparsity.place[state]; }

  void read(const Collocation& problem) {
    const Linearised& field = problem.equations().field();
    const Pack h = packs(problem.lengths().data())[index];
    Pack* coupling = couplings;
    for (const Sparsity::Entry& entry : sparsity.entries) {
      const model::Column column = field.tape.column(entry.output);
      for (int i = 0; i < m(); ++i) *coupling++ = h * column.pack(i * layout.blocks() + index);
    }
    for (int c = 0; c < layout.states; ++c) {
      problem.by_local_parameters(c, index, m(), responses + first_of(c), length());
    }
  }

  void form_complement() {
    for (int r = 0; r < size(); ++r) {
      for (int k = 0; k < size(); ++k) {
        lu[r * size() + k] =
            Pack{} + (r / m() == k / m() ? scheme.slope[r % m() + 1][k % m() + 1] : 0);
      }
    }
    for (int e = 0; e < sparsity.first_from_position; ++e) {
      Pack* corner = lu + (sparsity.entries[e].row * size() + sparsity.entries[e].column) * m();
      for (int i = 0; i < m(); ++i) corner[i * size() + i] -= couplings[e * m() + i];
    }
    for (const auto [from, to] : sparsity.through_positions) {
      Pack* corner = lu + (sparsity.entries[from].row * size() + sparsity.entries[to].column) * m();
      for (int i = 0; i < m(); ++i) {
        for (int k = 0; k < m(); ++k) {
          corner[i * size() + k] -=
              couplings[from * m() + i] * scheme.integral[i][k] * couplings[to * m() + k];
        }
      }
    }
  }

  // Leaves the multipliers below the diagonal, and the reciprocal pivots on it.
  void eliminate() {
    for (int k = 0; k < size(); ++k) {
      Pack* pivot_row = lu + k * size();
      const Pack inverse = pivot_row[k] = 1 / pivot_row[k];
      for (int r = k + 1; r < size(); ++r) {
        Pack* row = lu + r * size();
        const Pack factor = row[k] *= inverse;
        for (int j = k + 1; j < size(); ++j) row[j] -= factor * pivot_row[j];
      }
    }
  }

  // In place, with M or its transpose.
  template <bool Transposed>
  void solve(Pack* y) {
    const int middle = sparsity.first_to_position;
    const int end = static_cast<int>(sparsity.entries.size());
    integrate<Transposed>(y, work);
    couple<Transposed>(Transposed ? middle : sparsity.first_from_position,
                       Transposed ? end : middle, work, y);
    substitute<Transposed>(y);
    couple<Transposed>(Transposed ? sparsity.first_from_position : middle,
                       Transposed ? middle : end, y, y);
    for (int k = size(); k < length(); ++k) work[k] = y[k];
    integrate<Transposed>(work, y);
  }

  // The product of one state's adjoint with a vector.
  void weigh(int state, const Pack* vector, Pack& result) const {
    const Pack* adjoint = adjoints + state * length();
    Pack sum{};
    for (int first = 0; first < length(); first += m()) {
      Pack part{};
      for (int i = 0; i < m(); ++i) part += adjoint[first + i] * vector[first + i];
      sum += part;
    }
    result = sum;
  }

  void find_transition(int state, Pack* row) {
    Pack* adjoint = adjoints + state * length();
    for (int c = 0; c < layout.states; ++c) {
      for (int i = 0; i < m(); ++i)
        adjoint[first_of(c) + i] = Pack{} + (c == state ? scheme.at_end[i + 1] : 0);
    }
    solve<true>(adjoint);
    for (int c = 0; c < layout.states; ++c) {
      Pack sum = Pack{} + (c == state ? scheme.at_end[0] : 0);
      for (int i = 0; i < m(); ++i) sum -= scheme.slope[i + 1][0] * adjoint[first_of(c) + i];
      row[c * layout.blocks()] = sum;
    }
    for (int q = 0; q < 2 + layout.free; ++q) {
      weigh(state, responses + q * length(), row[(layout.states + q) * layout.blocks()]);
    }
  }

  const Layout layout;
  const GaussScheme& scheme;
  const Sparsity& sparsity;
  const int index;
  Pack* const lu;
  Pack* const couplings;  // G, an entry of the sparsity at a time.
  Pack* const responses;  // Q, a column at a time.
  Pack* const adjoints;
  Pack* const work;  // Two vectors; `solve` uses the first.

 private:
  // Applies A to the positions.
  template <bool Transposed>
  void integrate(const Pack* __restrict from, Pack* __restrict to) const {
    for (int first = size(); first < length(); first += m()) {
      for (int i = 0; i < m(); ++i) {
        Pack sum{};
        for (int k = 0; k < m(); ++k)
          sum += (Transposed ? scheme.integral[k][i] : scheme.integral[i][k]) * from[first + k];
        to[first + i] = sum;
      }
    }
  }

  // Adds some entries of G times a vector.
  template <bool Transposed>
  void couple(int first, int end, const Pack* from, Pack* to) const {
    for (int e = first; e < end; ++e) {
      const Sparsity::Entry& entry = sparsity.entries[e];
      const Pack* in = from + m() * (Transposed ? entry.row : entry.column);
      Pack* out = to + m() * (Transposed ? entry.column : entry.row);
      for (int i = 0; i < m(); ++i) out[i] += couplings[e * m() + i] * in[i];
    }
  }

  template <bool Transposed>
  void substitute(Pack* __restrict y) const {
    const int down = Transposed ? 1 : size();
    const int across = Transposed ? size() : 1;
    for (int r = 0; r < size(); ++r) {
      Pack sum = y[r];
      for (int k = 0; k < r; ++k) sum -= lu[r * down + k * across] * y[k];
      y[r] = Transposed ? sum * lu[r * (size() + 1)] : sum;
    }
    for (int r = size() - 1; r >= 0; --r) {
      Pack sum = y[r];
      for (int k = size() - 1; k > r; --k) sum -= lu[r * down + k * across] * y[k];
      y[r] = Transposed ? sum : sum * lu[r * (size() + 1)];
    }
  }
};

// One degree of freedom, alone or with a variation, is by far the commonest case, and gets loops of
// fixed length.
template <class Body>
void IntervalSolver::for_each_block(const Body& body) {
  for (int index = 0; index < layout_.blocks(); ++index) {
    if (layout_.degree == kUsualDegree && sparsity_->velocities == 1) {
      body(Block<kUsualDegree, 1>(*this, index));
    } else if (layout_.degree == kUsualDegree && sparsity_->velocities == 2) {
      body(Block<kUsualDegree, 2>(*this, index));
    } else {
      body(Block<0, 0>(*this, index));
    }
  }
}

GRAZE_SIMD void IntervalSolver::factor_blocks(const Collocation& problem) {
  for_each_block([&](auto block) {
    block.read(problem);
    block.form_complement();
    block.eliminate();
    for (int c = 0; c < layout_.states; ++c) {
      block.find_transition(
          c, packs(transitions_.data()) + c * columns() * layout_.blocks() + block.index);
    }
  });
}

void IntervalSolver::factor(const Collocation& problem) {
  layout_ = problem.layout();
  scheme_ = &problem.scheme();
  sparsity_ = &problem.equations().sparsity();
  const std::size_t size = static_cast<std::size_t>(sparsity_->velocities) * layout_.degree;
  const std::size_t length = static_cast<std::size_t>(layout_.states) * layout_.degree;
  block_size_ =
      kLanes * (size * size + sparsity_->entries.size() * layout_.degree + columns() * length);
  if (blocks_.size() < block_size_ * layout_.blocks())
    blocks_.resize(block_size_ * layout_.blocks());
  transitions_.resize(static_cast<std::size_t>(layout_.states) * columns() * layout_.intervals);
  work_.resize(2 * length * kLanes);
  factor_blocks(problem);
}

GRAZE_SIMD void IntervalSolver::end_offsets(const double* rhs, double* offsets) {
  for_each_block([&](auto block) {
    const Layout& layout = block.layout;
    for (int c = 0; c < layout.states; ++c) {
      for (int i = 0; i < block.m(); ++i) {
        block.work[block.first_of(c) + i] = packs(rhs)[layout.pack(c, i + 1, block.index)];
      }
    }
    for (int c = 0; c < layout.states; ++c) {
      block.weigh(c, block.work, packs(offsets)[c * layout.blocks() + block.index]);
    }
  });
}

GRAZE_SIMD void IntervalSolver::solve(const double* rhs, const double* locals, double* solution) {
  for_each_block([&](auto block) {
    const Layout& layout = block.layout;
    Pack* y = block.work + block.length();
    for (int c = 0; c < layout.states; ++c) {
      const Pack x = packs(solution)[layout.pack(c, 0, block.index)];
      for (int i = 0, k = block.first_of(c); i < block.m(); ++i, ++k) {
        Pack sum = -block.scheme.slope[i + 1][0] * x;
        if (rhs != nullptr) sum += packs(rhs)[layout.pack(c, i + 1, block.index)];
        for (int q = 0; q < 2 + layout.free; ++q) {
          sum += block.responses[q * block.length() + k] *
                 packs(locals)[q * layout.blocks() + block.index];
        }
        y[k] = sum;
      }
    }
    block.template solve<false>(y);
    for (int c = 0; c < layout.states; ++c) {
      for (int i = 0; i < block.m(); ++i) {
        packs(solution)[layout.pack(c, i + 1, block.index)] = y[block.first_of(c) + i];
      }
    }
  });
}

}  // namespace graze::orbit
