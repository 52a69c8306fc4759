#include "study/study.hpp"

#include <numbers>

#include "model/angles.hpp"

namespace graze::study {

std::vector<std::vector<double>> Study::sample_parameters() const {
  constexpr std::int64_t kMostTried = 100;
  const std::int64_t tried = std::min(section_count(), kMostTried);
  std::vector<std::vector<double>> all;
  for (std::int64_t trial = 1; trial <= tried; ++trial) {
    std::vector<double>& own =
        all.emplace_back(section_parameters(trial * section_count() / tried - 1));
    for (const auto& window : {std::optional(vary), loci, cusp_loci}) {
      if (window)
        own[window->parameter] = std::lerp(window->low, window->high, std::numbers::inv_pi);
    }
  }
  return all;
}

std::optional<int> first_false_angle(const Study& study) {
  const model::Model& model = *study.model;
  for (int k = 0; k < std::ssize(model.angles); ++k) {
    bool acts = false;
    for (const std::vector<double>& parameters : study.sample_parameters()) {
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
