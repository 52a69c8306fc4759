// Lengths and angles near one point of a curve. The square of a length is the sum of
//
//   the mean over the span and the model's states of (dx / scale)^2,
//   the mean square of the changes in the segments' starts,
//   (d parameter / scale)^2 for each free parameter, and
//   a multiple of (d level)^2 for each extremum that starts a segment within a smoothed switch's
//   layer.
//
// The scales follow the orbit's size, so a step is a relative change, whatever the units.
// The last term magnifies the layer, within which a curve can double back in a distance of 1 / p.
// Variations do not count: they are fixed by the orbit.
#pragma once

#include <span>
#include <vector>

#include "orbit/collocation/collocation.hpp"

namespace graze::continuation {

class Metric {
 public:
  Metric() = default;
  /// Its scales are 1 until set.
  Metric(const orbit::Orbit& orbit, int model_states, int free_count);

  /// For each state of the orbit, then each free parameter.
  model::Buffer scales;
  /// What the sum over the states is divided by. A structure's modes, mostly small, do not count.
  int counted_states = 0;

  /// Adds the term for the extremum that starts a segment. `level` must have been evaluated there.
  void magnify(const orbit::Mesh& mesh, int segment, const orbit::Linearised& level);

  [[nodiscard]] int model_states() const { return model_states_; }
  [[nodiscard]] const orbit::Layout& layout() const { return layout_; }

  /// The mean of the product of two fields over the span.
  [[nodiscard]] double mean(const double* a, const double* b) const;
  /// The same for the model's states, as they stand at the head of `a` and `b`, over their scales.
  [[nodiscard]] double state_dot(const double* a, const double* b) const;

  [[nodiscard]] double dot(const orbit::Vector& a, const orbit::Vector& b) const;
  [[nodiscard]] double norm(const orbit::Vector& a) const;
  /// Without the terms for the layers, which come and go with the breakpoints.
  [[nodiscard]] double plain_dot(const orbit::Vector& a, const orbit::Vector& b) const;

  /// A form that approximates dot(direction, .) from the mesh values alone.
  [[nodiscard]] orbit::Row row(const orbit::Vector& direction) const;
  /// Adds to `row` a form that approximates `weight` times state_dot(fields, . + block of states).
  void add_to_row(const double* fields, int block, double weight, orbit::Row& row) const;

  /// The change of the model's states at fixed phases, when the node values and the segments'
  /// starts change by `direction`. The rest is copied, but with no change in the starts.
  [[nodiscard]] orbit::Vector at_fixed_phases(const orbit::Orbit& orbit,
                                              const orbit::Vector& direction) const;

 private:
  struct Term {
    int unknown = 0;
    double weight = 0;
  };
  using Form = model::Array<Term>;
  static double apply(const Form& form, const orbit::Vector& vector);
  template <model::VectorPath>
  double integrate(const double* a, const double* b) const;
  // change -= slope of field * (shift + node * stretch), where both are given for each interval.
  template <model::VectorPath>
  void subtract_drift(const double* field, const double* shifts, const double* stretches,
                      double* change) const;

  orbit::Layout layout_;
  const orbit::GaussScheme* scheme_ = nullptr;
  int model_states_ = 0;
  model::Buffer shares_;  // Each interval's part of the span.
  model::Array<Form> layers_;
};

}  // namespace graze::continuation
