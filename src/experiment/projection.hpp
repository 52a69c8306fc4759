// Drops the perpendicular from one measured point on to the model's response at its own forcing.
//
// A section traced at a nearby forcing gives seeds: the orbits at which that section passes nearest
// to the point. Each is corrected to the point's forcing, and slid along its branch by secant
// steps until the offset is normal to it. At that foot, sliding further changes the distance to
// second order only. So the distance's slope in a parameter is just the normal part of the foot's
// motion, which takes one more correction.
#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "continuation/curve.hpp"
#include "continuation/start/branch.hpp"
#include "experiment/apparatus.hpp"
#include "experiment/match.hpp"
#include "experiment/measurement.hpp"

namespace graze::experiment {

/// The plane in which distances are taken. Its points are  w frequency + i response.
struct ResponsePlane {
  using Point = std::complex<double>;

  std::shared_ptr<const Apparatus> apparatus;
  double frequency_weight = kDefaultFrequencyWeight;

  [[nodiscard]] Point place(double omega, double amplitude,
                            std::span<const double> parameters) const {
    return {frequency_weight * omega, apparatus->response(amplitude, parameters)};
  }
};

/// Its arguments must outlive it.
class Projection {
 public:
  Projection(continuation::Engine& engine, const continuation::Range& vary,
             const ResponsePlane& plane, const Query& query, const Measurement& point);

  /// `curves` keep all their orbits, and are the point's `own` section or a nearby one. A nearby
  /// one gives nothing unless all its seeds carry over.
  [[nodiscard]] std::optional<Match> from(std::span<const continuation::Curve> curves,
                                          bool own) const;

 private:
  using Point = ResponsePlane::Point;
  struct Seed {
    const orbit::Orbit* orbit;
    double distance;
  };
  struct Foot {
    const orbit::Orbit* seed = nullptr;
    double along = 0;
    Point place = {};
    Point tangent = {};  ///< By `along`.
    Branch branch = Branch::unmatched;
    bool stuck = false;  ///< Short of the foot: at a corner, or at the end of the stable orbits.
  };

  void add_seeds(const continuation::Curve& curve, std::vector<Seed>& seeds) const;
  [[nodiscard]] std::optional<Foot> correct(const orbit::Orbit& seed, double along,
                                            std::vector<double> parameters) const;
  [[nodiscard]] std::optional<Foot> with_tangent(Foot foot) const;
  /// This step along the branch, or a shorter one, if it leads nearer to the point.
  [[nodiscard]] std::optional<Foot> nearer(const Foot& foot, double step) const;
  [[nodiscard]] std::optional<Foot> slide(const orbit::Orbit& seed, double to_beat) const;
  [[nodiscard]] std::optional<Match> match_at(const Foot& foot) const;

  continuation::Engine& engine_;
  const continuation::Range& vary_;
  const ResponsePlane& plane_;
  const Query& query_;
  double forcing_;
  Point target_;
};

}  // namespace graze::experiment
