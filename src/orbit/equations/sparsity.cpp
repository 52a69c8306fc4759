#include "orbit/equations/sparsity.hpp"

#include <algorithm>

namespace graze::orbit {

Sparsity find_sparsity(int states, const std::function<int(int, int)>& output) {
  std::vector<int> positions;
  std::vector<int> velocities;
  for (int c = 0; c < states; ++c) {
    const auto coupled = [&](int other) { return output(c, other) >= 0 || output(other, c) >= 0; };
    const bool is_position =
        !coupled(c) && std::none_of(positions.begin(), positions.end(), coupled);
    (is_position ? positions : velocities).push_back(c);
  }

  Sparsity sparsity;
  sparsity.velocities = static_cast<int>(velocities.size());
  sparsity.place.resize(states);
  int next = 0;
  for (const int c : velocities) sparsity.place[c] = next++;
  for (const int c : positions) sparsity.place[c] = next++;

  const auto add = [&](const std::vector<int>& rows, const std::vector<int>& columns) {
    for (const int r : rows) {
      for (const int c : columns) {
        if (output(r, c) >= 0)
          sparsity.entries.push_back({sparsity.place[r], sparsity.place[c], output(r, c)});
      }
    }
    return static_cast<int>(sparsity.entries.size());
  };
  sparsity.first_from_position = add(velocities, velocities);
  sparsity.first_to_position = add(velocities, positions);
  const int end = add(positions, velocities);

  for (int from = sparsity.first_from_position; from < sparsity.first_to_position; ++from) {
    for (int to = sparsity.first_to_position; to < end; ++to) {
      if (sparsity.entries[from].column == sparsity.entries[to].row)
        sparsity.through_positions.push_back({from, to});
    }
  }
  return sparsity;
}

}  // namespace graze::orbit
