// Sizes for states that an orbit gives none, as where it is at rest. They come from the equations
// by dimensional analysis, so they change with the units as the states do.
//
// In a stiff or large system no one rate serves for all states. There each takes its response to a
// drive that lasts about a radian, which is (I - F_x)^-1 times the drive.
#pragma once

#include <vector>

#include "orbit/equations/equations.hpp"

namespace graze::orbit {

class NaturalSizes {
 public:
  /// Near `state`, of the model's states. The arguments must outlive it.
  NaturalSizes(Equations& equations, const std::vector<double>& parameters,
               std::vector<double> state);

  /// The size to which the other states, at these `sizes`, would drive one.
  [[nodiscard]] double driven(int state, const std::vector<double>& sizes) const;
  /// The size to which changing a parameter by so much would drive each state.
  [[nodiscard]] std::vector<double> driven_by(int parameter, double change) const;
  /// Replaces each zero by the state's response to the forcing and to the others; failing that, by
  /// its `nonlinear` size; and in a linear system without forcing, where any will do, by 1.
  void complete(std::vector<double>& sizes) const;
  /// The sizes at which the equations cease to be linear. Zero where they never do.
  [[nodiscard]] std::vector<double> nonlinear() const;

  /// The spectral radius of the sizes of the Jacobian's entries.
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] bool is_stiff() const;

 private:
  using Matrix = std::vector<double>;

  [[nodiscard]] Matrix mean_jacobian(const std::vector<double>& state) const;
  /// Raises the sizes to the response to a drive, unless that is not finite.
  void raise_to_response(const std::vector<double>& drive, std::vector<double>& sizes) const;
  [[nodiscard]] bool changes_response_at(const std::vector<double>& state, double share) const;

  /// Evaluates the field, in the mode that the state has.
  [[nodiscard]] Linearised& field_at(const std::vector<double>& state, double phase,
                                     const std::vector<double>& parameters) const;
  /// The greatest sizes over the phases of the rates and of the Jacobian's entries.
  void sample(const std::vector<double>& state, std::vector<double>& rates, Matrix& jacobian) const;
  [[nodiscard]] double spectral_radius(const Matrix& matrix) const;
  [[nodiscard]] bool is_nonlinear_at(int state, double distance, double share) const;
  void include_barriers(std::vector<double>& sizes) const;
  void spread(std::vector<double>& sizes) const;

  Equations& equations_;
  const std::vector<double>& parameters_;
  std::vector<double> state_;
  int n_;
  std::vector<double> forcing_;
  Matrix jacobian_;
  double radius_;
  // Of a stiff or large system: the mean Jacobian, (I - that)^-1, and the response to the forcing.
  Matrix mean_;
  Matrix compliance_;
  std::vector<double> response_;
};

}  // namespace graze::orbit
