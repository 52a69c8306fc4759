// Drops the perpendicular from one measured point on to the model's response at its own settings.
//
// A section traced at nearby settings gives seeds: the orbits at which that section passes nearest
// to the point. Each is corrected to the point's settings, and slid along its branch by secant
// steps until the offset is normal to it. At that foot, sliding further changes the distance to
// second order only. So the distance's slope in a parameter is just the normal part of the foot's
// motion, which takes one more correction.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "continuation/start/branch.hpp"
#include "experiment/matching/section.hpp"

namespace graze::experiment {

/// The derivative of some numbers of order 1 by the query's k-th free parameter. `change` gives how
/// they differ at other parameters, if it can.
std::optional<Space::Point> slope_of(
    const std::function<std::optional<Space::Point>(const std::vector<double>&)>& change,
    const Query& query, std::size_t k);

/// Its arguments must outlive it.
class Projection {
 public:
  Projection(continuation::Engine& engine, const continuation::Range& vary,
             const Observations& observed, const Query& query, const Measurement& point,
             bool stable_only);

  /// `section` is the point's `own` or a nearby one. A nearby one gives nothing unless all its
  /// seeds carry over.
  [[nodiscard]] std::optional<Match> from(const Section& section, bool own) const;

 private:
  using Point = Space::Point;
  struct Seed {
    const orbit::Orbit* orbit;
    double distance;
  };
  struct Foot {
    const orbit::Orbit* seed = nullptr;
    double along = 0;
    Point place = {};
    Point offset = {};   ///< From there to the measured point.
    Point tangent = {};  ///< By `along`.
    Branch branch = Branch::unmatched;
    bool stuck = false;  ///< Short of the foot: at a corner, or at the end of the stable orbits.
  };

  void add_seeds(const Section& section, int index, std::vector<Seed>& seeds) const;
  [[nodiscard]] std::optional<Foot> correct(const orbit::Orbit& seed, double along,
                                            const std::vector<double>& parameters) const;
  [[nodiscard]] std::optional<Foot> with_tangent(Foot foot) const;
  /// This step along the branch, or a shorter one, if it leads nearer to the point.
  [[nodiscard]] std::optional<Foot> nearer(const Foot& foot, double step) const;
  [[nodiscard]] std::optional<Foot> slide(const orbit::Orbit& seed, double to_beat) const;
  [[nodiscard]] std::optional<Match> match_at(const Foot& foot) const;

  continuation::Engine& engine_;
  const continuation::Range& vary_;
  const Apparatus& apparatus_;
  const Space& space_;
  const Query& query_;
  const Measurement& point_;
  bool stable_only_;
  Point target_;
};

}  // namespace graze::experiment
