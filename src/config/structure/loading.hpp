// Reading a structure's matrices, which only the first rank does. All of this throws InputError.
#pragma once

#include "config/structure/description.hpp"
#include "structure/problem.hpp"

namespace graze::config {

/// It gives the description's sources their checksums.
structure::Problem load_problem(StructureDescription& description);

/// Where the rows of the problem's shape lie. Without `positions`, their numbers from 1.
std::vector<double> shape_positions(const StructureDescription& description,
                                    const std::vector<int>& rows);

/// Throws it at the part of the study file that it concerns.
[[noreturn]] void fail_at(const StructureDescription& description, const structure::Fault& fault);

}  // namespace graze::config
