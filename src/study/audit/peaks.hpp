#pragma once

#include <span>
#include <vector>

#include "study/audit/multipliers.hpp"
#include "study/study.hpp"

namespace graze::study {

/// Sets a branch's listed peaks against the values of the output at its points. `orbits` are some
/// of its own, which show how large the output's errors may be.
std::vector<Fault> wrong_peaks(const Study& study, const continuation::Curve& branch,
                               std::span<const orbit::Orbit* const> orbits);

}  // namespace graze::study
