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
  /// The greatest relative error of a special point or of an amplitude; a grazing point's counts
  /// less.
  double error = 0;
  double cost = 0;  ///< As in ModeControls.

  /// Whether twice the modes should be tried.
  [[nodiscard]] bool wants_more() const;
};

/// The studies share one model. It needs a live PetscSession. `heartbeat` is as in Engine.
ModeTrial try_modes(std::span<const Study> studies, const std::function<void()>& heartbeat);

/// The highest angular frequency of the forcing.
double highest_frequency(std::span<const Study> studies);

/// A mark's place is exact, so it is given the error that the reduction makes in its amplitude.
void add_errors_of_marks(continuation::Engine& engine, continuation::Path& branch);

/// Why a path's points within its windows are in doubt for want of modes, if they are. Its marks
/// must have their errors.
std::optional<std::string> doubt_of_modes(continuation::Engine& engine,
                                          const continuation::Path& path);

}  // namespace graze::study
