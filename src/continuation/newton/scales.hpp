#pragma once

#include <vector>

#include "continuation/newton/engine.hpp"
#include "continuation/newton/solution.hpp"
#include "continuation/range.hpp"

namespace graze::continuation {

/// The sizes against which steps and errors along one curve are measured. A state's is its root
/// mean square over the orbit, but never much less than it was at the seed, or than its natural
/// size if it was zero there.
class Scales {
 public:
  Scales(Engine& engine, const std::vector<Range>& ranges, const orbit::Orbit& seed);

  [[nodiscard]] Metric metric_at(orbit::Equations& equations, const std::vector<Range>& ranges,
                                 const orbit::Orbit& orbit) const;

  /// Gives states that are zero at the seed, or all but zero, the size that they will reach over
  /// the leading parameter's scale. True if there are such states; then earlier points have the
  /// wrong metric.
  bool learn(const Solution& start);
  /// Whether a state is so small that it may be rounding error.
  [[nodiscard]] bool is_negligible(const Solution& point, int state) const;
  /// Whether the tangent has a part in that state.
  [[nodiscard]] static bool changes_along_curve(const Solution& point, int state);
  /// How many times its size at the seed the orbit has become.
  [[nodiscard]] double growth(const Solution& point) const;

  /// Whether the equations are so stiff at the seed that even a first guess needs the damped nodes.
  [[nodiscard]] bool is_stiff() const { return stiff_; }

 private:
  const model::Model* model_;
  bool stiff_ = false;
  std::vector<double> floors_;
  std::vector<bool> zero_at_seed_;
  bool may_be_outgrown_ = false;  // A parameter drives some state far beyond its size at the seed.
};

}  // namespace graze::continuation
