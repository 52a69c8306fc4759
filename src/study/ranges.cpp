#include "study/ranges.hpp"

#include <algorithm>

namespace graze::study {

continuation::Settings settings_of(const Study& study) {
  return {study.tolerance, study.step_scale, study.max_steps, study.all_orbits};
}

continuation::Range with_margins(const model::Model& model, const Window& window) {
  constexpr double kFactor = 8;
  const auto [index, low, high] = window;
  continuation::Range range = without_margins(window);
  if (index == model.smoothing_parameter()) {  // A logarithm already.
    range.search_low = low - 1;
    range.search_high = high + 2;
  } else {
    // A parameter keeps its sign, since the model may mean nothing with the other.
    const double beyond = 2 * (high - low);
    range.search_low = low >= 0 ? low / kFactor : (high > 0 ? low - beyond : low * kFactor);
    range.search_high = high <= 0 ? high / kFactor : (low < 0 ? high + beyond : high * kFactor);
  }
  const model::Parameter& parameter = model.parameters[index];
  const double lowest = parameter.lowest_excluded
                            ? parameter.lowest + (low - parameter.lowest) / kFactor
                            : parameter.lowest;
  range.search_low = std::max(range.search_low, lowest);
  range.search_high = std::min(range.search_high, parameter.highest);
  return range;
}

}  // namespace graze::study
