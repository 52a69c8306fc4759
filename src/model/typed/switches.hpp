// From the switches as typed to the switches of a Model. The mesh has a breakpoint at each crossing
// of a surface, and cannot have two that coincide. So surfaces that differ only by a factor become
// one switch, and those that coincide in any other way are refused.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/typed/typed_model.hpp"

namespace graze::model {

/// One use of step(argument) or outside(argument).
struct TypedSwitch {
  Expr argument;
  bool outside = false;
  std::size_t depth = 0;  ///< Of the argument's graph, through the switches within it.
  Place place;
};

/// Declares the distinct switches in `model`, which has its states and parameters already, and
/// returns the expression that stands for each use. Within an argument, mode k is the k-th use.
/// Throws TypedModelError.
std::vector<Expr> declare_switches(std::span<const TypedSwitch> uses, Model& model);

/// The expression that stands for a use, if a finished model has a switch on its surface. The use
/// depends on nothing but the model's states, parameters and switches, and the phase.
std::optional<Expr> as_switch_of(const Model& model, const TypedSwitch& use);

}  // namespace graze::model
