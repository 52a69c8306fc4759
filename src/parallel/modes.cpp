#include "parallel/modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "config/structure/study_structure.hpp"
#include "formats/wording.hpp"
#include "parallel/ranks/clock.hpp"
#include "parallel/ranks/signals.hpp"
#include "parallel/ranks/world.hpp"
#include "study/controls.hpp"
#include "study/tasks/mode_trial.hpp"

namespace graze::parallel {
namespace {

int modes_below(const config::StudyFile& file, double frequency) {
  int modes = 0;
  for (const study::Study& study : file.studies) {
    for (const std::int64_t section : {std::int64_t{0}, study.section_count() - 1})
      modes = std::max(modes,
                       file.structure->modes_below(frequency, study.section_parameters(section)));
  }
  return modes;
}

study::ModeTrial trial_on_first_rank(const config::StudyFile& file) {
  study::ModeTrial trial;
  const std::string bytes = bytes_from_first_rank([&]() -> std::string {
    try {
      trial = study::try_modes(file.studies, [] {
        if (stop_signalled()) throw StoppedEarly();
      });
    } catch (const StoppedEarly&) {
      return {};
    }
    return {reinterpret_cast<const char*>(&trial), sizeof trial};
  });
  if (bytes.empty()) throw StoppedEarly();
  std::memcpy(&trial, bytes.data(), sizeof trial);
  return trial;
}

// Returns the last trial's error.
double add_modes(config::StudyFile& file) {
  const double forcing = study::highest_frequency(file.studies);
  const int most = file.structure->most_modes();
  const int first =
      std::max(study::kModes.least, modes_below(file, study::kModes.harmonics * forcing));
  file = config::with_modes(file, std::min(first, most));
  if (!file.structure->is_complete() && first >= most && modes_below(file, forcing) >= most) {
    file.structure->source()->description().node.fail_at_key(fmt::format(
        "the forcing reaches beyond the first {} modes, which is the limit; lower its frequency",
        most));
  }
  constexpr double kSecondsInSilence = 5;
  const Stopwatch elapsed;
  while (!file.structure->is_complete()) {
    if (elapsed.seconds() > kSecondsInSilence && world_rank() == 0)
      fmt::print(stderr, "Trying {} modes of the structure.\n", file.structure->modes());
    const study::ModeTrial trial = trial_on_first_rank(file);
    if (!trial.wants_more() || file.structure->modes() >= most) return trial.error;
    file = config::with_modes(file, std::min(file.structure->finer_modes(), most));
  }
  return 0;
}

}  // namespace

std::string settle_modes(config::StudyFile& file) {
  const bool given = file.structure->has_fixed_modes();
  const double error = given || file.structure->is_complete() ? 0 : add_modes(file);
  file.structure->release();

  const std::string modes = formats::counted(file.structure->modes(), "mode");
  if (file.structure->is_complete())
    return fmt::format("The structure is kept whole, with {}.", modes);
  const int finer = file.structure->finer_modes();
  return fmt::format(
      "The structure is reduced to {}. Each `error` includes what {} would change{}.", modes, finer,
      error == 0 ? "" : fmt::format(", which in trials was about {:.0e} of the values", error));
}

}  // namespace graze::parallel
