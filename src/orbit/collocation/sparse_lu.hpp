// Block LU factors without pivoting of a pack of sparse matrices, for the kernels. Each entry of
// the Fill is a square tile, stored by rows. L has unit tiles on its diagonal, and those of U are
// kept as their inverses. `Tile` is int or Fixed.
#pragma once

#include "orbit/equations/fill.hpp"
#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {
inline namespace GRAZE_PATH {

template <class Tile>
struct SparseLu {
  Pack* entries;
  Tile m;
  const Fill* fill;

  [[nodiscard]] int size() const { return m * fill->size(); }
  [[nodiscard]] Pack* tile(int row, int column) const {
    return entries + fill->number[row * fill->size() + column] * m * m;
  }
  [[nodiscard]] int pitch() const { return m; }

  /// Makes the matrix D (x) I.
  void fill_diagonal(const GaussScheme& scheme) const {
    for (int k = 0; k < fill->count * m * m; ++k) entries[k] = 0.0;
    for (int row = 0; row < fill->size(); ++row) {
      Pack* own = tile(row, row);
      for (int i = 0; i < m; ++i) {
        for (int k = 0; k < m; ++k) own[i * m + k] = scheme.slope[i + 1][k + 1];
      }
    }
  }

  void factor() const {
    for (int k = 0; k < fill->size(); ++k) {
      Pack* pivot = tile(k, k);
      invert(pivot);
      for (const int row : fill->later[k]) {
        Pack* lower = tile(row, k);
        for (int i = 0; i < m; ++i) multiply<true>(pivot, lower + i * m);
        for (const int column : fill->later[k]) {
          const Pack* upper = tile(k, column);
          Pack* target = tile(row, column);
          for (int i = 0; i < m; ++i) subtract<true>(upper, lower + i * m, target + i * m);
        }
      }
    }
  }

  /// One pivot's part in solving with L, and with the transpose of U.
  void forward(int k, Pack* y) const {
    for (const int row : fill->later[k]) subtract<false>(tile(row, k), y + k * m, y + row * m);
  }
  void forward_transposed(int k, Pack* y) const {
    multiply<true>(tile(k, k), y + k * m);
    for (const int row : fill->later[k]) subtract<true>(tile(k, row), y + k * m, y + row * m);
  }

  /// In place.
  template <bool Transposed>
  void solve(Pack* y) const {
    static_assert(!Transposed);
    for (int k = 0; k < fill->size(); ++k) forward(k, y);
    for (int k = fill->size() - 1; k >= 0; --k) {
      for (const int column : fill->later[k])
        subtract<false>(tile(k, column), y + column * m, y + k * m);
      multiply<false>(tile(k, k), y + k * m);
    }
  }

 private:
  // y -= tile x
  template <bool Transposed>
  void subtract(const Pack* tile, const Pack* x, Pack* y) const {
    NodePacks sums;
    for (int i = 0; i < m; ++i) sums[i] = y[i];
    for (int k = 0; k < m; ++k) {
      const Pack value = x[k];
      for (int i = 0; i < m; ++i)
        sums[i] = fused_less(tile[Transposed ? k * m + i : i * m + k], value, sums[i]);
    }
    for (int i = 0; i < m; ++i) y[i] = sums[i];
  }

  // y = tile y
  template <bool Transposed>
  void multiply(const Pack* tile, Pack* y) const {
    NodePacks sums;
    for (int i = 0; i < m; ++i) sums[i] = 0.0;
    for (int k = 0; k < m; ++k) {
      const Pack value = y[k];
      for (int i = 0; i < m; ++i)
        sums[i] = fused(tile[Transposed ? k * m + i : i * m + k], value, sums[i]);
    }
    for (int i = 0; i < m; ++i) y[i] = sums[i];
  }

  // Gauss-Jordan elimination.
  void invert(Pack* tile) const {
    for_each_index(m, [&](auto k) {
      const Pack inverse = 1.0 / tile[k * m + k];
      NodePacks own;
      for (int c = 0; c < m; ++c)
        tile[k * m + c] = own[c] = c == k ? inverse : tile[k * m + c] * inverse;
      for (int r = 0; r < m; ++r) {
        if (r == k) continue;
        const Pack multiplier = std::exchange(tile[r * m + k], 0.0);
        for (int c = 0; c < m; ++c)
          tile[r * m + c] = fused_less(multiplier, own[c], tile[r * m + c]);
      }
    });
  }
};

}  // namespace GRAZE_PATH
}  // namespace graze::orbit
