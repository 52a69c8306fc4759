// From a structure's matrices to its reductions. docs/structures.md describes the method.
#pragma once

#include <memory>

#include "structure/problem.hpp"
#include "structure/reduction.hpp"

namespace graze::structure {

/// It keeps the factor and the modes found. What it returns does not depend on what was asked
/// before, by a bit. All of this throws Fault.
class Reducer {
 public:
  explicit Reducer(Problem problem);
  ~Reducer();

  /// The most modes that a reduction can be asked for.
  [[nodiscard]] int most_modes() const;
  /// Whether a reduction can have all the modes, and there are at most so many.
  [[nodiscard]] bool has_at_most(int modes) const;

  /// With so many modes, or a few more that complete a cluster or the structure.
  Reductions reduce(int modes);

  /// The least number that has all the modes with a lower eigenvalue: from 1 to `most_modes`.
  int modes_below(double eigenvalue);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graze::structure
