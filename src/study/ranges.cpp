#include "study/ranges.hpp"

#include <algorithm>
#include <cmath>

namespace graze::study {

continuation::Settings settings_of(const Study& study) {
  return {.tolerance = study.tolerance,
          .step_scale = study.step_scale,
          .max_steps = study.max_steps,
          .keep_orbits = study.all_orbits,
          .outputs = study.outputs,
          .peaks = study.peaks,
          .varied = study.vary.parameter};
}

continuation::Range with_margins(const model::Model& model, const Window& window, double factor) {
  const auto [index, low, high] = window;
  continuation::Range range = without_margins(window);
  if (index == model.smoothing_parameter()) {  // A logarithm already.
    range.search_low = low - std::log10(factor);
    range.search_high = high + 2 * std::log10(factor);
  } else {
    // A parameter keeps its sign, since the model may mean nothing with the other.
    const double beyond = factor / 4 * (high - low);
    range.search_low = low >= 0 ? low / factor : (high > 0 ? low - beyond : low * factor);
    range.search_high = high <= 0 ? high / factor : (low < 0 ? high + beyond : high * factor);
  }
  const model::Parameter& parameter = model.parameters[index];
  const double lowest = parameter.lowest_excluded
                            ? parameter.lowest + (low - parameter.lowest) / factor
                            : parameter.lowest;
  range.search_low = std::max(range.search_low, lowest);
  range.search_high = std::min(range.search_high, parameter.highest);
  return range;
}

}  // namespace graze::study
