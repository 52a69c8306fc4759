#include "orbit/equations/fill.hpp"

#include <algorithm>
#include <numeric>

namespace graze::orbit {

Fill::Fill(std::vector<std::set<int>> neighbours) {
  const int n = static_cast<int>(neighbours.size());
  std::vector<int> left(n);
  std::iota(left.begin(), left.end(), 0);
  std::vector<int> place(n);
  while (!left.empty()) {
    const auto next =
        std::ranges::min_element(left, {}, [&](int k) { return neighbours[k].size(); });
    const int pivot = *next;
    left.erase(next);
    place[pivot] = size();
    order.push_back(pivot);
    for (const int other : neighbours[pivot]) {
      neighbours[other].insert(neighbours[pivot].begin(), neighbours[pivot].end());
      neighbours[other].erase(other);
      neighbours[other].erase(pivot);
    }
  }
  number.assign(static_cast<std::size_t>(n) * n, -1);
  for (int k = 0; k < n; ++k) {
    std::vector<int>& rows = later.emplace_back();
    for (const int other : neighbours[order[k]]) rows.push_back(place[other]);
    std::ranges::sort(rows);
    number[k * n + k] = count++;
    for (const int row : rows) {
      number[row * n + k] = count++;
      number[k * n + row] = count++;
    }
  }
}

std::vector<int> Fill::reach(std::set<int> rows) const {
  for (auto row = rows.begin(); row != rows.end(); ++row)
    rows.insert(later[*row].begin(), later[*row].end());
  return {rows.begin(), rows.end()};
}

}  // namespace graze::orbit
