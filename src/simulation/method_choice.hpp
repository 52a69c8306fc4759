// Chooses between explicit and implicit steps, for all lanes together.
//
// Now and then it is shown each lane's step and the fastest rate of its linearised equations. The
// explicit method is left when many of its steps are short and at the limit of its stability. The
// implicit one is kept while it pays: an account gains the explicit steps that each of its own
// replaces, and loses their cost. It counts steps and never time, so every run chooses alike.
#pragma once

#include <span>

#include "simulation/controls.hpp"

namespace graze::simulation {

class MethodChoice {
 public:
  [[nodiscard]] bool is_implicit() const { return implicit_; }
  /// Of the lanes at the last look. 0 with explicit steps.
  [[nodiscard]] double fastest_rate() const { return implicit_ ? fastest_rate_ : 0; }

  /// After each trial step of the lanes, which had these lengths.
  bool is_due_for_a_look(std::span<const double> steps);
  /// A step with an error above 1 was rejected. `price` is the cost of an implicit step over that
  /// of an explicit one.
  void look(std::span<const double> steps, const double* errors, const double* rates, double price);

 private:
  void go_explicit();

  bool implicit_ = false;
  int until_look_ = kStiffness.between_looks;
  int pause_ = kStiffness.between_looks;  // After the next look that is in vain.
  int limited_ = 0;                       // Explicit steps, at the last looks in a row.
  double account_ = 0;                    // In explicit steps.
  double reach_ = 1;                      // The stiffness at which those settled.
  double fastest_rate_ = 0;
};

}  // namespace graze::simulation
