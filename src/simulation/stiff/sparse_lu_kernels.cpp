#include "simulation/stiff/runs.hpp"
#include "simulation/stiff/sparse_lu.hpp"

namespace graze::simulation {

GRAZE_KERNEL void SparseLu::eliminate<kPath>(const double* shifts, const model::Column* entries) {
  const std::ptrdiff_t lanes = lanes_;
  in_runs(lanes_, [&]<int Packs>(int first, Fixed<Packs> run) {
    double* const factors = factors_.data() + first;
    const auto at = [&](int slot, int k) { return factors + slot * lanes + k * kWidth; };
    const Product* product = products_.data();
    for (const Row& row : rows_) {
      for (int s = row.first; s < row.end; ++s) {
        const Slot slot = slots_[s];
        std::array<Pack, Packs> sum;
        for_each_index(run, [&](int k) {
          const int lane = first + k * kWidth;
          sum[k] = s == row.diagonal ? load(shifts + lane) : Pack(0.0);
          if (slot.source >= 0) sum[k] -= load(entries[slot.source].from(lane));
        });
        for (; product != products_.data() + slot.products_end; ++product) {
          for_each_index(run, [&](int k) {
            sum[k] = fused_less(load(at(product->lower, k)), load(at(product->upper, k)), sum[k]);
          });
        }
        for_each_index(run, [&](int k) {
          if (s < row.diagonal) sum[k] *= load(at(slot.pivot, k));
          if (s == row.diagonal) {
            sum[k] = 1.0 / sum[k];
            double* const sign = orientations_.data() + first + k * kWidth;
            const Pack pivot = sum[k] * load(shifts + first + k * kWidth);
            store(sign, xsimd::select(pivot < Pack(0.0), load(sign) * -1.0, load(sign)));
          }
          store(at(s, k), sum[k]);
        });
      }
    }
  });
}

GRAZE_KERNEL void SparseLu::substitute<kPath>(double* x) const {
  const std::ptrdiff_t lanes = lanes_;
  const Slot* const slots = slots_.data();
  in_runs(lanes_, [&]<int Packs>(int first, Fixed<Packs> run) {
    const double* const factors = factors_.data() + first;
    const auto reduce = [&](const Row& row, int from, int to, bool divides) {
      double* const own = x + row.index * lanes + first;
      std::array<Pack, Packs> sum;
      for_each_index(run, [&](int k) { sum[k] = load(own + k * kWidth); });
      for (int s = from; s < to; ++s) {
        const double* const factor = factors + s * lanes;
        const double* const known = x + slots[s].column * lanes + first;
        for_each_index(run, [&](int k) {
          sum[k] = fused_less(load(factor + k * kWidth), load(known + k * kWidth), sum[k]);
        });
      }
      const double* const pivot = factors + row.diagonal * lanes;
      for_each_index(run, [&](int k) {
        store(own + k * kWidth, divides ? sum[k] * load(pivot + k * kWidth) : sum[k]);
      });
    };
    for (const Row& row : rows_) {
      if (row.first < row.diagonal) reduce(row, row.first, row.diagonal, false);
    }
    for (auto row = rows_.rbegin(); row != rows_.rend(); ++row)
      reduce(*row, row->diagonal + 1, row->end, true);
  });
}

}  // namespace graze::simulation
