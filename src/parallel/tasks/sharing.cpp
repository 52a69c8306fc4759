#include "parallel/tasks/sharing.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "formats/input_error.hpp"

namespace graze::parallel {

Sharing::Sharing(int studies, int workers) : workers_(workers), seconds_(studies) {
  const char* given = std::getenv("GRAZE_WHOLE_GROUPS");
  const std::string word = given != nullptr ? given : "";
  if (word == "always") {
    rule_ = Rule::always;
  } else if (word == "never") {
    rule_ = Rule::never;
  } else if (!word.empty() && word != "auto") {
    throw formats::InputError({"GRAZE_WHOLE_GROUPS=" + word}, "it must be auto, always or never");
  }
}

void Sharing::count(int study, double computing, double planning) {
  seconds_[study].computing += computing;
  seconds_[study].planning += planning;
}

bool Sharing::gives_whole(int study, std::int64_t groups) const {
  // Messages cost about as much again as planning, a group's later rounds more than its first, and
  // ranks queue well before the coordinator is busy all the time.
  constexpr double kMargin = 8;
  // It can feed so many with the cheapest tasks, whatever a few first timings say.
  constexpr std::int64_t kAlwaysFed = 16;
  if (rule_ != Rule::measured) return rule_ == Rule::always;
  const auto [computing, planning] = seconds_[study];
  const std::int64_t at_once = std::min<std::int64_t>(workers_, groups);
  return at_once > kAlwaysFed && computing > 0 && double(at_once) * kMargin * planning > computing;
}

}  // namespace graze::parallel
