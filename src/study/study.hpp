// What to compute, with every name resolved to a parameter's index and every value checked.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "model/outputs.hpp"

namespace graze::study {

/// A range of one parameter, with low < high.
struct Window {
  int parameter = 0;
  double low = 0;
  double high = 0;
};

/// The distinct values that one parameter takes over the sections.
struct Axis {
  int parameter = 0;
  std::vector<double> values;
};

struct Robustness {
  double tolerance = 1e-3;  ///< How near its limit a fold must be, in the varied parameter.
};

inline constexpr int kMostPeriodMultiple = 32;
inline constexpr int kMostCellsOnAxis = 2000;

/// How hard to look for stable motions by time integration.
enum class SearchLevel : std::uint8_t { none, quick, thorough };
inline constexpr std::array<std::string_view, 3> kSearchLevelNames = {"none", "quick", "thorough"};

/// Evenly spaced values of one state, with both ends included.
struct PlaneAxis {
  int state = 0;
  double low = 0;
  double high = 0;
  int count = 0;

  [[nodiscard]] double at(int k) const { return std::lerp(low, high, k / (count - 1.0)); }
};
/// A grid of initial states. The second axis runs fastest.
using Plane = std::array<PlaneAxis, 2>;

struct Study {
  std::string name;
  std::shared_ptr<const model::Model> model;
  std::vector<double> parameters;  ///< A value for each of the model's.
  Window vary;
  std::vector<double> at;      ///< Values within `vary`, in order, at which each orbit is listed.
  std::vector<Axis> sections;  ///< A grid whose last axis runs fastest. None means one section.
  std::optional<Window> loci;
  std::optional<Window> cusp_loci;  ///< Needs `loci`.
  std::optional<Robustness> robustness;
  std::vector<double> start;  ///< An initial state, or empty.
  double tolerance = 1e-8;
  double step_scale = 1;  ///< Multiplies every limit on the continuation step.
  int max_steps = 20000;  ///< In each direction of one curve.
  int switch_depth = 0;
  int period_multiple = 1;
  bool all_periods = false;  ///< Trace every periodic attractor that is found.
  SearchLevel attractors = SearchLevel::quick;
  std::optional<Plane> basins;  ///< Needs `at`.
  bool all_orbits = false;      ///< Keep the orbit of every point, not only of the special ones.
  std::shared_ptr<const model::Outputs> outputs = std::make_shared<const model::Outputs>();
  std::optional<int> peaks;  ///< The output whose maxima are listed: 0 is the amplitude.
  std::string title;
  std::string description;
  bool modes_are_given = false;  ///< Of a structure. Their error is then the user's choice.

  /// Of the k-th output, counted as for `peaks`.
  [[nodiscard]] std::string output_name(int k) const {
    return k == 0 ? std::string(model::kAmplitudeName) : outputs->list.at(k - 1).name;
  }

  [[nodiscard]] std::int64_t section_count() const {
    std::int64_t count = 1;
    for (const Axis& axis : sections) count *= static_cast<std::int64_t>(axis.values.size());
    return count;
  }

  [[nodiscard]] std::vector<double> section_parameters(std::int64_t section) const {
    std::vector<double> values = parameters;
    for (auto axis = sections.rbegin(); axis != sections.rend(); ++axis) {
      const auto size = static_cast<std::int64_t>(axis->values.size());
      values[axis->parameter] = axis->values[section % size];
      section /= size;
    }
    return values;
  }

  /// For checks: the parameters of a spread of the sections, with each free one within its range.
  [[nodiscard]] std::vector<std::vector<double>> sample_parameters() const;
};

/// The place among the model's `angles` of one that is no angle at some of the study's parameters.
std::optional<int> first_false_angle(const Study& study);

}  // namespace graze::study
