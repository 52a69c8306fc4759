// Whether a reduced structure has modes enough, as told by the branches of a few sections.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "continuation/events/path.hpp"
#include "study/study.hpp"

namespace graze::study {

struct ModeTrial {
  /// The greatest relative error of a special point, an amplitude or an open stability; a grazing
  /// point's counts less.
  double error = 0;
  double cost = 0;  ///< As in ModeControls.

  /// Whether twice the modes should be tried.
  [[nodiscard]] bool wants_more() const;
};

/// The studies share one model. It needs a live PetscSession. `heartbeat` is as in Engine.
ModeTrial try_modes(std::span<const Study> studies, const std::function<void()>& heartbeat);

/// The highest angular frequency of the forcing.
double highest_frequency(std::span<const Study> studies);

/// Why a path's points within its windows are in doubt for want of modes, if they are. A mark's
/// place is exact, so this gives it the error of its amplitude.
std::optional<std::string> judge_modes(continuation::Engine& engine, const Study& study,
                                       continuation::Path& path);

}  // namespace graze::study
