#pragma once

#include <compare>
#include <vector>

#include "model/model.hpp"

namespace graze::orbit {

/// A switch whose surface is that of an earlier one, as two stops' are when their gaps are equal.
struct Twin {
  int index = 0;
  int original = 0;
  bool opposite = false;  ///< It is on where the original is off.

  auto operator<=>(const Twin&) const = default;
};

/// The twins at these parameter values, whatever the values of the `free` ones.
std::vector<Twin> find_twins(const model::Model& model, std::vector<double> parameters,
                             const std::vector<int>& free);

}  // namespace graze::orbit
