#include "simulation/stiff/sparse_lu.hpp"

#include <algorithm>
#include <numeric>

namespace graze::simulation {
namespace {

using IndexTable = std::vector<std::vector<int>>;

// Each pivot is the one that changes the fewest other entries. `filled` gains the fill.
std::vector<int> order_of_elimination(IndexTable& filled) {
  std::vector<int> left(filled.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<int> order;
  while (!left.empty()) {
    const auto changes = [&](int k) {
      int in_row = -1;
      int in_column = -1;
      for (const int other : left) {
        in_row += filled[k][other];
        in_column += filled[other][k];
      }
      return in_row * in_column;
    };
    std::vector<int> counts(left.size());
    std::ranges::transform(left, counts.begin(), changes);
    const int pivot = left[std::ranges::min_element(counts) - counts.begin()];
    order.push_back(pivot);
    std::erase(left, pivot);
    for (const int r : left) {
      if (filled[r][pivot] == 0) continue;
      for (const int c : left) filled[r][c] |= filled[pivot][c];
    }
  }
  return order;
}

}  // namespace

SparseLu::SparseLu(int size, std::span<const MatrixEntry> pattern) {
  IndexTable filled(size, std::vector<int>(size));
  IndexTable sources(size, std::vector<int>(size, -1));
  IndexTable places = sources;
  for (int k = 0; k < size; ++k) filled[k][k] = 1;
  for (int k = 0; k < std::ssize(pattern); ++k) {
    filled[pattern[k].row][pattern[k].column] = 1;
    sources[pattern[k].row][pattern[k].column] = k;
  }
  const std::vector<int> order = order_of_elimination(filled);
  for (const int r : order) {
    Row row{r, entries(), -1};
    for (const int c : order) {
      if (filled[r][c] == 0) continue;
      for (int lower = row.first; lower < (row.diagonal < 0 ? entries() : row.diagonal); ++lower) {
        const int upper = places[slots_[lower].column][c];
        if (upper >= 0) products_.push_back({lower, upper});
      }
      places[r][c] = entries();
      if (c == r) row.diagonal = entries();
      slots_.push_back({c, sources[r][c], places[c][c], products()});
    }
    row.end = entries();
    rows_.push_back(row);
  }
}

void SparseLu::factor(int lanes, const double* shifts, std::span<const model::Column> entries) {
  lanes_ = lanes;
  model::grow(factors_, slots_.size() * lanes);
  orientations_.assign(lanes, 1);
  GRAZE_ON_PATH(eliminate, shifts, entries.data());
}

void SparseLu::solve(double* x) const { GRAZE_ON_PATH(substitute, x); }

}  // namespace graze::simulation
