// The statistics behind least_squares.hpp. Unknowns are in units of their sizes here.
#pragma once

#include <span>
#include <vector>

#include "experiment/fitting/least_squares.hpp"

namespace graze::experiment {

/// The loss, its gradient, and the Gauss-Newton matrix of the reweighted residuals.
struct LocalLoss {
  double value = 0;
  std::vector<double> gradient;
  std::vector<double> hessian;  ///< Symmetric and positive definite; row by row.

  /// The length, in standard errors, of the Newton step in all unknowns but the `held` ones.
  [[nodiscard]] double remaining_step(const std::vector<bool>& held) const;
};

class RobustLoss {
 public:
  /// Takes the noise scales from these residuals. `problem` must outlive the loss.
  RobustLoss(const LeastSquaresProblem& problem, std::span<const Residual> residuals);

  [[nodiscard]] LocalLoss at(std::span<const Residual> residuals) const;
  /// At a minimum. It leaves `at_bound` to the caller.
  [[nodiscard]] std::vector<Estimate> estimates(std::span<const double> values,
                                                std::span<const Residual> residuals) const;
  [[nodiscard]] std::vector<int> outliers(std::span<const Residual> residuals) const;

 private:
  const LeastSquaresProblem& problem_;
  std::vector<double> scales_;  ///< Of each residual.
};

}  // namespace graze::experiment
