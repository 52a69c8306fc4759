// The lowest modes of  K u = lambda M u,  from a factor of A = K + shift M.
//
// In the factor's energy coordinates they are the eigenvectors of the symmetric S = inv(L) M
// inv(L') with the greatest eigenvalues, the *inertias* 1 / (lambda + shift). So M may be singular.
//
// Lanczos's method finds the greatest eigenvalue, but may pass over the twin of a repeated one. So
// it runs again from another start, with all that it has found deflated, and only what lies above
// the greatest of the latest run counts as known. The runs have fixed sizes, so that a mode's bits
// do not depend on how many were asked for.
#pragma once

#include <vector>

#include "structure/factor.hpp"

namespace graze::structure {

/// An inertia of less than this part of the greatest is rounding: the motion has no mass.
inline constexpr double kMassless = 1e-14;

class Spectrum {
 public:
  /// Both must outlive this. `mass` is a lower triangle.
  Spectrum(const Factor& factor, const Sparse& mass);

  /// Finds so many modes, and returns that number, or less if there are no more. Throws Fault.
  int find(int count);
  /// How many there are in all, or a number beyond any limit.
  [[nodiscard]] int rank() const;

  [[nodiscard]] double inertia(int k) const { return modes_[k].inertia; }
  /// In energy coordinates, of length 1.
  [[nodiscard]] const Vector& vector(int k) const { return modes_[k].vector; }

 private:
  struct Mode {
    double inertia = 0;
    Vector vector;
  };
  struct Deflated;

  void find_all(const std::vector<int>& massive);
  void run_lanczos();

  const Factor& factor_;
  const Sparse& mass_;
  std::vector<Mode> modes_;  // By falling inertia.
  int known_ = 0;            // None is missing among so many.
  int runs_ = 0;
  bool exhausted_ = false;
};

}  // namespace graze::structure
