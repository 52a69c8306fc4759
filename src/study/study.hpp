// What to compute, with every name resolved to a parameter's index and every value checked.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"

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
  bool all_orbits = false;  ///< Keep the orbit of every point, not only of the special ones.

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
};

}  // namespace graze::study
