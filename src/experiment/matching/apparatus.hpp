#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "experiment/data/quantities.hpp"
#include "experiment/data/sweeps.hpp"
#include "experiment/matching/match.hpp"
#include "study/study.hpp"

namespace graze::experiment {

/// How the numbers of a Measurement relate to a model. As it stands, they are the study's own
/// parameters and outputs. A built-in model may know better. `parameters` are all the model's.
class Apparatus {
 public:
  explicit Apparatus(Quantities given) : quantities(std::move(given)) {}
  virtual ~Apparatus() = default;

  [[nodiscard]] std::vector<double> with_settings(std::vector<double> parameters,
                                                  std::span<const double> settings) const {
    for (std::size_t k = 0; k < settings.size(); ++k) {
      const Quantities::Setting& setting = quantities.settings[k];
      parameters[setting.parameter] = settings[k] * setting.factor(parameters);
    }
    return parameters;
  }

  [[nodiscard]] virtual Space space(std::span<const Measurement> points,
                                    const study::Window& window, double weight) const {
    return space_of(points, quantities, window.high - window.low, weight);
  }
  /// The study whose branches the points are matched with.
  [[nodiscard]] virtual study::Study study_to_match(study::Study study) const { return study; }
  /// What would be measured on an orbit with these outputs.
  [[nodiscard]] virtual std::vector<double> responses(
      std::span<const double> outputs, std::span<const double> /*parameters*/) const {
    std::vector<double> values;
    for (const Quantities::Response& each : quantities.responses)
      values.push_back(outputs[each.output]);
    return values;
  }
  [[nodiscard]] virtual Branch stable_branch(std::span<const double> /*outputs*/) const {
    return Branch::stable;
  }
  /// Whether branches near this point may break and rejoin as a setting changes by a few per cent.
  [[nodiscard]] virtual bool is_sensitive(const Measurement& /*point*/) const { return false; }
  /// Points of one group, counted from 0, share their noise scales in a fit.
  [[nodiscard]] virtual int noise_group(const Measurement& /*point*/) const { return 0; }
  /// See LeastSquaresProblem::jackknife.
  [[nodiscard]] virtual bool wants_jackknife() const { return true; }
  /// Where a first `response` may lie on an isola of a section whose other branches reach `peak`:
  /// a window whose loci lead to it.
  [[nodiscard]] virtual std::optional<study::Window> isola_loci(
      double /*response*/, double /*peak*/, std::span<const double> /*parameters*/) const {
    return std::nullopt;
  }

  Quantities quantities;
};

/// All that was measured.
struct Observations {
  std::shared_ptr<const Apparatus> apparatus;
  std::vector<Measurement> points;
  Space space;
  Sweeps sweeps = {};
};

}  // namespace graze::experiment
