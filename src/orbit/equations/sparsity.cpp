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

// Velocities are coupled directly, or through a position.
Fill fill_of(const std::vector<int>& velocities, const std::vector<int>& positions,
             const std::function<int(int, int)>& output) {
  std::vector<std::set<int>> neighbours(velocities.size());
  for (int r = 0; r < std::ssize(velocities); ++r) {
    for (int c = 0; c < std::ssize(velocities); ++c) {
      const auto joins = [&](int position) {
        return output(velocities[r], position) >= 0 && output(position, velocities[c]) >= 0;
      };
      if (r == c ||
          (output(velocities[r], velocities[c]) < 0 && std::ranges::none_of(positions, joins)))
        continue;
      neighbours[r].insert(c);
      neighbours[c].insert(r);
    }
  }
  return Fill(std::move(neighbours));
}

void add_reaches(Sparsity& sparsity) {
  std::vector<std::set<int>> columns(sparsity.tier_states);
  for (int v = 0; v < sparsity.velocities; ++v) columns[v] = {v};
  std::vector<std::set<int>> rows = columns;
  sparsity.of_position.resize(sparsity.tier_states);
  for (int e = sparsity.first_from_position; e < sparsity.first_link; ++e) {
    const Sparsity::Entry& entry = sparsity.entries[e];
    const auto [velocity, position] = std::minmax(entry.row, entry.column);
    (e < sparsity.first_to_position ? columns : rows)[position].insert(velocity);
    sparsity.of_position[position].push_back(e);
  }
  for (int place = 0; place < sparsity.tier_states; ++place) {
    sparsity.column_reach.push_back(sparsity.fill.reach(columns[place]));
    sparsity.row_reach.push_back(sparsity.fill.reach(rows[place]));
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
  sparsity.fill = fill_of(velocities, positions, output);
  for (const int k : sparsity.fill.order) sparsity.place[velocities[k]] = next++;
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
  add_reaches(sparsity);
  return sparsity;
}

}  // namespace graze::orbit
