// What the audit asks of the multipliers along one finished curve.
#pragma once

#include <string>
#include <vector>

#include "continuation/curve.hpp"
#include "study/curve_summary.hpp"

namespace graze::study {

/// What is wrong at a point of a curve, as a clause.
struct Fault {
  int point = 0;
  std::string what;
};

/// Changes of stability along a branch that no listed point explains.
std::vector<Fault> unexplained_changes(const continuation::Curve& branch);

/// Listed points, and runs of a locus's points, that lack the multiplier which their kind needs.
std::vector<Fault> missing_multipliers(const continuation::Curve& curve);

/// None unless the branch has one period. `mirrored` is whether the model has the odd symmetry.
std::vector<Stretch> stretches_of(const continuation::Curve& branch, bool mirrored);

}  // namespace graze::study
