// Newton's method on a collocation problem: PETSc's SNES, with a LinearSolver as a shell
// preconditioner that is applied once. Options such as -snes_monitor reach it.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "continuation/controls.hpp"
#include "orbit/collocation/collocation.hpp"
#include "orbit/collocation/linear_solver.hpp"

namespace graze::continuation {

class Corrector {
 public:
  struct Options {
    /// The sizes of the states, then of the free parameters, against which errors are measured.
    std::span<const double> scales;
    double tolerance = 0;  ///< On the error that remains in the unknowns.
    int max_iterations = kNewton.iterations;
    bool may_wander = false;      ///< From a rough guess, allow updates that do not shrink.
    bool only_if_linear = false;  ///< Give up on a problem that is far from linear.
  };

  explicit Corrector(std::unique_ptr<orbit::LinearSolver> solver);
  ~Corrector();

  /// Solves from the problem's first guess. If it converges, the problem has been evaluated, and
  /// `solver()` factored, at `solution`.
  bool solve(orbit::Collocation& problem, const Options& options, orbit::Vector& solution);

  /// Whether the last solve failed at an iterate, left in `solution`, where the equations have no
  /// value.
  [[nodiscard]] bool left_domain() const { return left_domain_; }
  orbit::LinearSolver& solver() { return *solver_; }

 private:
  class Snes;

  bool left_domain_ = false;
  std::unique_ptr<orbit::LinearSolver> solver_;
  // Resizing a SNES costs more than a solve, so there is one for each rounded size.
  std::map<int, std::unique_ptr<Snes>> by_size_;
};

}  // namespace graze::continuation
