// Whether the tasks of a group are shared among the ranks, or one rank completes the group alone.
//
// Sharing balances best, but each task costs the coordinator time, so it can feed only so many
// ranks: about the tasks' own time over that cost. Where there are more ranks than that, and more
// groups too, a whole group is one job. The last groups of a study are shared again, and fill the
// gaps at its end. The findings are the same either way.
#pragma once

#include <cstdint>
#include <vector>

namespace graze::parallel {

class Sharing {
 public:
  /// The variable GRAZE_WHOLE_GROUPS, `always` or `never`, overrules the measurements. Any other
  /// value but `auto` is a formats::InputError.
  Sharing(int studies, int workers);

  /// Seconds that shared tasks of a study took, and that went into planning them.
  void count(int study, double computing, double planning);
  /// `groups` of the study have not been started.
  [[nodiscard]] bool gives_whole(int study, std::int64_t groups) const;

 private:
  enum class Rule : std::uint8_t { measured, always, never };
  struct Seconds {
    double computing = 0;
    double planning = 0;
  };

  Rule rule_ = Rule::measured;
  int workers_;
  std::vector<Seconds> seconds_;
};

}  // namespace graze::parallel
