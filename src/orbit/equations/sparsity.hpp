#pragma once

#include <array>
#include <functional>
#include <vector>

#include "orbit/equations/fill.hpp"

namespace graze::orbit {

/// The entries of a vector field's Jacobian that are not always zero.
///
/// An orbit with its variations has a block triangular Jacobian, with the same block all along the
/// diagonal. Its states then fall into "tiers", and any other system is one tier. Within a tier,
/// "positions" are states whose rates depend on no position, and "velocities" are all the others.
struct Sparsity {
  struct Entry {
    int row = 0;  ///< A place, as is the column.
    int column = 0;
    int output = 0;
  };

  int tiers = 1;
  int tier_states = 0;
  int velocities = 0;      ///< In a tier.
  std::vector<int> place;  ///< Of each state, when the velocities come first in each tier.
  /// Those of the first tier: velocity by velocity, then velocity by position, then position by
  /// velocity. Last come the links, by which a tier depends on an earlier one.
  std::vector<Entry> entries;
  int first_from_position = 0;
  int first_to_position = 0;
  int first_link = 0;
  /// The pairs of entries, one of the second sort and one of the third, that share their position.
  std::vector<std::array<int, 2>> through_positions;
  /// For each tier, a bit for itself and for each tier that acts on it, directly or not.
  std::vector<unsigned> sources;

  /// Of the velocities' Schur complement, whose places are an order of elimination.
  Fill fill;
  /// For each place in a tier, the rising velocities that a change of its state reaches in forward
  /// substitution, and those that its own change is reached by in back substitution.
  std::vector<std::vector<int>> column_reach;
  std::vector<std::vector<int>> row_reach;
  /// For each place in a tier, the entries in its row or column if it is a position.
  std::vector<std::vector<int>> of_position;

  [[nodiscard]] bool acts_on(int source, int tier) const {
    return ((sources[tier] >> source) & 1U) != 0;
  }
};

/// `output(row, column)` numbers the Jacobian's entries, and is negative for a constant zero.
Sparsity find_sparsity(int tiers, int tier_states, const std::function<int(int, int)>& output);

}  // namespace graze::orbit
