#include "expression/pack.hpp"
#include "simulation/stiff/rodas5p.hpp"
#include "simulation/stiff/rosenbrock.hpp"

namespace graze::simulation {

// The stage's argument, and its right-hand side but for the rates there.
GRAZE_KERNEL void Rosenbrock::go_to_stage<kPath>(int index) {
  const int lanes = start_.size;
  const std::ptrdiff_t spacing = static_cast<std::ptrdiff_t>(rows_) * lanes;
  const double* const h = lengths_.data();
  const double* const reciprocals = reciprocals_.data();
  for (int k = 0; k < lanes; k += kWidth)
    store(&phases_[k], fused(Pack(rodas5p::kNodes[index]), load(h + k), load(start_.phases + k)));
  for_each_index(Fixed<kStages>{}, [&](auto own) {
    if (own != index) return;
    for (int row = 0; row < rows_; ++row) {
      const model::Column by_phase =
          row < states_ ? jacobian_.by_phase(row) : coupling_.by_phase(row - states_);
      const double* const from = start_.states + row * start_.state_stride;
      double* const stages = stages_.data() + row * lanes;
      double* const trial = trial_.data() + row * lanes;
      for (int k = 0; k < lanes; k += kWidth) {
        Pack shift(0.0);
        Pack carried(0.0);
        for_each_index(own, [&](int j) {
          const Pack earlier = load(stages + j * spacing + k);
          shift = fused(Pack(rodas5p::kArguments[own][j]), earlier, shift);
          carried = fused(Pack(rodas5p::kCarried[own][j]), earlier, carried);
        });
        store(trial + k, load(from + k) + shift);
        store(stages + own * spacing + k,
              fused(rodas5p::kByPhase[own] * load(h + k), load(by_phase.from(k)),
                    carried * load(reciprocals + k)));
      }
    }
  });
}

GRAZE_KERNEL void Rosenbrock::add_rates<kPath>(int index) {
  const int lanes = start_.size;
  for (int row = 0; row < rows_; ++row) {
    const model::Column rate = rates_.column(row);
    double* const own = stage(index) + row * lanes;
    double* const first = first_rates_.data() + row * lanes;
    for (int k = 0; k < lanes; k += kWidth) {
      store(own + k, load(own + k) + load(rate.from(k)));
      if (index == 0) store(first + k, load(rate.from(k)));
    }
  }
}

GRAZE_KERNEL void Rosenbrock::combine<kPath>(const Weights& weights, bool is_slope,
                                             double* out) const {
  const int lanes = start_.size;
  const std::ptrdiff_t spacing = static_cast<std::ptrdiff_t>(rows_) * lanes;
  const Weights own = weights;
  const double* const reciprocals = reciprocals_.data();
  for (int row = 0; row < rows_; ++row) {
    const double* const stages = stages_.data() + row * lanes;
    const double* const from = start_.states + row * start_.state_stride;
    double* const to = out + row * start_.state_stride;
    for (int k = 0; k < lanes; k += kWidth) {
      Pack sum(0.0);
      for_each_index(Fixed<kStages>{}, [&](int j) {
        sum = fused(Pack(own[j]), load(stages + j * spacing + k), sum);
      });
      store(to + k, is_slope ? sum * load(reciprocals + k) : sum + load(from + k));
    }
  }
}

GRAZE_KERNEL void Rosenbrock::take_defects<kPath>(const double* slopes) {
  const int lanes = start_.size;
  for (int row = 0; row < rows_; ++row) {
    const double* const rate = first_rates_.data() + row * lanes;
    const double* const slope = slopes + row * start_.state_stride;
    double* const defect = trial_.data() + row * lanes;
    for (int k = 0; k < lanes; k += kWidth) store(defect + k, load(rate + k) - load(slope + k));
  }
}

// The defect also corrects the slope: to F itself, in states that are not stiff.
GRAZE_KERNEL void Rosenbrock::give_errors<kPath>(double* slopes, double* errors) {
  const int lanes = start_.size;
  const double* const shifts = shifts_.data();
  for (int row = 0; row < rows_; ++row) {
    const double* const defect = trial_.data() + row * lanes;
    const double* const last = stage(kStages - 1) + row * lanes;
    double* const slope = slopes + row * start_.state_stride;
    double* const error = errors + row * start_.state_stride;
    for (int k = 0; k < lanes; k += kWidth) {
      store(slope + k, fused(load(defect + k), load(shifts + k), load(slope + k)));
      const Pack one = xsimd::abs(load(defect + k));
      const Pack other = xsimd::abs(load(last + k));
      store(error + k, xsimd::select(other < one, one, other));
    }
  }
}

}  // namespace graze::simulation
