// Whether a reduced structure has modes enough, as told by the branches of a few sections.
#pragma once

#include <span>

#include "continuation/curve.hpp"
#include "study/study.hpp"

namespace graze::study {

struct ModeTrial {
  /// The greatest relative error of a special point or of an amplitude; a grazing point's counts
  /// less.
  double error = 0;
  double cost = 0;  ///< As in ModeControls.
  int points = 0;   ///< The special points that were compared.

  /// Whether twice the modes should be tried.
  [[nodiscard]] bool wants_more() const;
};

/// The studies share one model. It needs a live PetscSession.
ModeTrial try_modes(std::span<const Study> studies);

/// The angular frequency below which every mode is to be kept.
double highest_frequency(std::span<const Study> studies);

/// The relative error of the reduction beyond which such a point is in doubt.
double doubtful_reduction(continuation::PointKind kind);

}  // namespace graze::study
