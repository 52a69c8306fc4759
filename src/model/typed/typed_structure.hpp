// The part of a typed model that is a structure. All of this throws TypedModelError.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/typed/reader.hpp"

namespace graze::model {

/// Reads the inputs, gives `model` the points' rates, and adds the modes to its states. Returns
/// their rates, which belong after those of the equations.
std::vector<Expr> read_structure(const TypedStructure& structure, TextReader& reader, Model& model);

/// An impact changes the velocities of the points that it names by impulses at those points. Adds
/// what these do to the other points and to the modes.
void spread_impulses(const TypedStructure& structure, std::size_t impact, const Model& model,
                     std::vector<std::pair<Expr, Expr>>& then);

/// The states without a structure's modes, which come last.
std::vector<std::string> named_states(const Model& model);

}  // namespace graze::model
