// LU factors without pivoting of a pack of matrices, for the kernels. A matrix is stored by rows,
// and consists of square tiles so small that one row of a tile stays in registers. `Tile` and
// `Count` are int or Fixed.
#pragma once

#include <algorithm>

#include "orbit/mesh/node_packs.hpp"

namespace graze::orbit {
inline namespace GRAZE_PATH {

template <class Tile, class Count>
struct TiledLu {
  Pack* entries;
  Tile m;
  Count tiles;

  [[nodiscard]] int size() const { return m * tiles; }
  /// A tile's first entry, and the distance between its rows.
  [[nodiscard]] Pack* tile(int row, int column) const {
    return entries + (row * size() + column) * m;
  }
  [[nodiscard]] int pitch() const { return size(); }

  /// Makes the matrix D (x) I.
  void fill_diagonal(const GaussScheme& scheme) const {
    for (int i = 0; i < m; ++i) {
      NodePacks slopes;
      for (int k = 0; k < m; ++k) slopes[k] = scheme.slope[i + 1][k + 1];
      for (int first = 0; first < size(); first += m) {
        Pack* row = entries + (first + i) * size();
        for (int column = 0; column < size(); column += m) {
          for (int k = 0; k < m; ++k) row[column + k] = column == first ? slopes[k] : Pack(0.0);
        }
      }
    }
  }

  /// Leaves the multipliers below the diagonal, and the reciprocal pivots on it.
  void factor() const {
    for (int first = 0; first < size(); first += m) {
      for (int column = 0; column < first; column += m) {
        for (int i = 0; i < m; ++i) eliminate(first + i, column, column, m);
      }
      for_each_index(m, [&](auto i) { eliminate(first + i, first, first, i); });
      for (int column = first + m; column < size(); column += m) {
        for (int i = 0; i < m; ++i) eliminate(first + i, column, first + i, Fixed<0>{});
      }
    }
  }

  /// In place, with the matrix or its transpose.
  template <bool Transposed>
  void solve(Pack* y) const {
    for (int first = 0; first < size(); first += m) substitute<Transposed, true>(first, y);
    for (int first = size() - m; first >= 0; first -= m) substitute<Transposed, false>(first, y);
  }

 private:
  // Finishes the part of a row that lies in one tile. It takes multiples of the first `whole` rows
  // of the matrix, and then of the first `within` rows that have their pivots in this tile.
  template <class Within>
  void eliminate(int r, int column, int whole, Within within) const {
    Pack* row = entries + r * size();
    NodePacks part;
    for (int j = 0; j < m; ++j) part[j] = row[column + j];
    for (int k = 0; k < whole; ++k) {
      const Pack multiplier = row[k];
      for (int j = 0; j < m; ++j)
        part[j] = fused_less(multiplier, entries[k * size() + column + j], part[j]);
    }
    for_each_index(within, [&](auto k) {
      const Pack* above = entries + (column + k) * size() + column;
      part[k] *= above[k];
      for (int j = k + 1; j < m; ++j) part[j] = fused_less(part[k], above[j], part[j]);
    });
    if (within < m && r == column + within) part[within] = 1.0 / part[within];
    for (int j = 0; j < m; ++j) row[column + j] = part[j];
  }

  // Finishes one tile of y, going forward or back.
  template <bool Transposed, bool Forward>
  void substitute(int first, Pack* y) const {
    const auto at = [&](int row, int column) {
      return entries[Transposed ? column * size() + row : row * size() + column];
    };
    NodePacks part;
    for (int i = 0; i < m; ++i) part[i] = y[first + i];
    for (int k = Forward ? 0 : first + m; k < (Forward ? first : size()); ++k) {
      for (int i = 0; i < m; ++i) part[i] = fused_less(at(first + i, k), y[k], part[i]);
    }
    for_each_index(m, [&](auto step) {
      const int k = Forward ? step : m - 1 - step;
      if (Transposed == Forward) part[k] *= at(first + k, first + k);
      for (int i = Forward ? k + 1 : 0; i < (Forward ? int(m) : k); ++i)
        part[i] = fused_less(at(first + i, first + k), part[k], part[i]);
    });
    for (int i = 0; i < m; ++i) y[first + i] = part[i];
  }
};

}  // namespace GRAZE_PATH
}  // namespace graze::orbit
