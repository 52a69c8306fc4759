#include "study/study.hpp"

#include <numbers>

#include "model/angles.hpp"

namespace graze::study {

std::optional<int> first_false_angle(const Study& study) {
  constexpr std::int64_t kMostTried = 100;
  const model::Model& model = *study.model;
  const std::int64_t tried = std::min(study.section_count(), kMostTried);
  for (int k = 0; k < std::ssize(model.angles); ++k) {
    bool acts = false;
    for (std::int64_t trial = 1; trial <= tried; ++trial) {
      std::vector<double> parameters =
          study.section_parameters(trial * study.section_count() / tried - 1);
      for (const auto& window : {std::optional(study.vary), study.loci, study.cusp_loci}) {
        if (window)
          parameters[window->parameter] =
              std::lerp(window->low, window->high, std::numbers::inv_pi);
      }
      const auto changes_model = [&](double shift) {
        return model::changes_with(model, model.angles[k], shift, parameters,
                                   std::vector<double>(model.states.size()));
      };
      if (changes_model(2 * std::numbers::pi)) return k;
      acts = acts || changes_model(1);
    }
    if (!acts) return k;
  }
  return std::nullopt;
}

}  // namespace graze::study
