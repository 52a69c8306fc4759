// What follows from a model's switches and barriers.
#pragma once

#include "model/model.hpp"

namespace graze::model {

/// The exact surfaces, as functions of the state alone: a switch within one has been written out.
std::vector<Expr> plain_surfaces(const Model& model);

/// Whether some surface has a switch within it.
bool has_nested_switches(const Model& model);

/// The rates with the barriers' reactions. The mode of a barrier stands for the size of its
/// reaction, which is 0 in flight.
///
/// A limit's reaction acts on its own state. A wall's acts in the direction in which ever gentler
/// impacts change the state: with the closing speed v, the jump is x + W v, and the direction is W.
std::vector<Expr> rates_with_reactions(const Model& model);

}  // namespace graze::model
