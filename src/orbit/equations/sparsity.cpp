#include "orbit/equations/sparsity.hpp"

#include <algorithm>

namespace graze::orbit {

namespace {

void add_links(Sparsity& sparsity, const std::function<int(int, int)>& output) {
  const int n = sparsity.tier_states;
  for (int tier = 0; tier < sparsity.tiers; ++tier) {
    unsigned sources = 1U << tier;
    for (int r = tier * n; r < (tier + 1) * n; ++r) {
      for (int c = 0; c < tier * n; ++c) {
        if (output(r, c) < 0) continue;
        sparsity.entries.push_back({sparsity.place[r], sparsity.place[c], output(r, c)});
        sources |= sparsity.sources[c / n];
      }
    }
    sparsity.sources.push_back(sources);
  }
}

}  // namespace

Sparsity find_sparsity(int tiers, int tier_states, const std::function<int(int, int)>& output) {
  std::vector<int> positions;
  std::vector<int> velocities;
  for (int c = 0; c < tier_states; ++c) {
    const auto coupled = [&](int other) { return output(c, other) >= 0 || output(other, c) >= 0; };
    const bool is_position =
        !coupled(c) && std::none_of(positions.begin(), positions.end(), coupled);
    (is_position ? positions : velocities).push_back(c);
  }

  Sparsity sparsity;
  sparsity.tiers = tiers;
  sparsity.tier_states = tier_states;
  sparsity.velocities = static_cast<int>(velocities.size());
  sparsity.place.resize(static_cast<std::size_t>(tiers) * tier_states);
  int next = 0;
  for (const int c : velocities) sparsity.place[c] = next++;
  for (const int c : positions) sparsity.place[c] = next++;
  for (int c = tier_states; c < tiers * tier_states; ++c)
    sparsity.place[c] = sparsity.place[c - tier_states] + tier_states;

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
  sparsity.first_link = add(positions, velocities);

  for (int from = sparsity.first_from_position; from < sparsity.first_to_position; ++from) {
    for (int to = sparsity.first_to_position; to < sparsity.first_link; ++to) {
      if (sparsity.entries[from].column == sparsity.entries[to].row)
        sparsity.through_positions.push_back({from, to});
    }
  }
  add_links(sparsity, output);
  return sparsity;
}

}  // namespace graze::orbit
