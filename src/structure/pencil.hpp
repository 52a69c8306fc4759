// The factored K + shift M of a structure, and its modes.
#pragma once

#include <optional>

#include "structure/assembly.hpp"
#include "structure/spectrum.hpp"

namespace graze::structure {

/// The shift is 0 unless K is singular or nearly so. All of this throws Fault.
class Pencil {
 public:
  /// The assembly must outlive this. Its stiffness is freed once it is factored.
  explicit Pencil(Assembly& assembly);
  Pencil(const Pencil&) = delete;
  Pencil& operator=(const Pencil&) = delete;

  [[nodiscard]] const Factor& factor() const { return factor_; }
  [[nodiscard]] Spectrum& spectrum() { return *spectrum_; }
  [[nodiscard]] double shift() const { return shift_; }

  /// Of a Ritz vector with this inertia, whose deflection has the energy 1. A rigid one has 0.
  [[nodiscard]] double eigenvalue(double inertia, const Vector& deflection) const;

  /// The least count of modes, from `count` on, that parts no cluster. If that is beyond
  /// kMostFinerModes, the greatest within.
  int whole(int count);

 private:
  [[nodiscard]] double firmness(double inertia, const Vector& deflection) const;
  [[nodiscard]] bool is_firmly_held() const;
  [[nodiscard]] std::optional<double> lowest_elastic() const;
  void choose_shift(const Sparse& stiffness);

  const Sparse& mass_;
  Vector diagonal_;  // Of the stiffness.
  Factor factor_;
  double shift_ = 0;
  std::optional<Spectrum> spectrum_;
};

}  // namespace graze::structure
