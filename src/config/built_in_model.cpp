#include "config/built_in_model.hpp"

namespace graze::config {

std::vector<StudyKey> file_keys(std::span<const BuiltInModel> built_in) {
  std::vector<StudyKey> keys{
      {"model", "", "", "A [built-in model](model.md), or [your own equations](equations.md).",
       nullptr}};
  for (const BuiltInModel& model : built_in) {
    keys.front().form += "`" + model.name + "`, or ";
    keys.insert(keys.end(), model.keys.begin(), model.keys.end());
  }
  keys.front().form += "`{frequency, define, equations, angles}`";
  keys.push_back(
      {"studies", "`{name: study, ...}`", "", "One or more studies, by any names.", nullptr});
  return keys;
}

}  // namespace graze::config
