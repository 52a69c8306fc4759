#pragma once

#include <memory>
#include <span>
#include <vector>

#include "orbit/collocation/collocation.hpp"

namespace graze::orbit {

/// Solves with the Jacobian of a collocation problem. Newton's method, the tangent and the Floquet
/// multipliers need nothing else of it.
class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  /// Factors the Jacobian of the last evaluation. `scales` are the typical sizes of the states,
  /// then of the free parameters. `problem` must outlive the use of the factors.
  virtual void factor(const Collocation& problem, std::span<const double> scales) = 0;

  /// A singular matrix gives a huge multiple of its null vector, unless `rhs` is in its range.
  virtual void solve(const double* rhs, double* solution) = 0;
  /// The direction that satisfies every linearised equation but the last, which it makes 1.
  virtual void solve_tangent(double* solution) = 0;
  /// The node values from the equations of the Gauss nodes alone, with no other change.
  virtual void solve_intervals(const double* rhs, double* solution) = 0;
  /// Up to a factor that is the same for every mesh with the same segments. 0 if it is singular.
  [[nodiscard]] virtual int determinant_sign() const = 0;

  /// Appends row-major matrices whose product, the first on the right, carries a disturbance of the
  /// model's states from the start of a segment to its end.
  virtual void append_transitions(int segment, model::Buffer& factors) const = 0;
  /// The same in as few factors as are safe, which may lose what decays by many digits.
  virtual void append_products(int segment, model::Buffer& factors) const = 0;
};

/// One that serves every model.
std::unique_ptr<LinearSolver> make_linear_solver();

}  // namespace graze::orbit
