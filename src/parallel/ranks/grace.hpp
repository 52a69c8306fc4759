#pragma once

#include <optional>

#include "parallel/ranks/clock.hpp"

namespace graze::parallel {

/// The time that running tasks get to finish, once a run is to stop. Most take far less, and are
/// saved.
class Grace {
 public:
  /// It starts at the first call with `stopping`.
  bool is_over(bool stopping) {
    if (stopping && !since_) since_.emplace();
    return since_ && since_->seconds() > kSeconds;
  }

 private:
  static constexpr double kSeconds = 2;
  std::optional<Stopwatch> since_;
};

}  // namespace graze::parallel
