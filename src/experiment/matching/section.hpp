// The model's branches at one set of parameters, as they lie in the space of the measurements.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "continuation/newton/engine.hpp"
#include "experiment/matching/apparatus.hpp"

namespace graze::experiment {

/// A stable part of a curve, along which the varied parameter is monotonic.
struct Arc {
  struct End {
    int point = 0;
    double varied = 0;
    std::optional<continuation::PointKind> kind = {};  ///< None at an end of the curve.
    bool turns = false;  ///< No orbit lies beyond: it is a fold, or a corner at grazing.
  };
  int curve = 0;
  std::array<End, 2> ends;  ///< The low one and the high one.
};

/// The way from a chord between two points of a curve to a point of the space.
struct Approach {
  double fraction = 0;  ///< Of the chord, where it is nearest.
  double distance = 0;  ///< Infinite if an output has no value there.
};

struct Section {
  std::vector<continuation::Curve> curves;  ///< With all their orbits. None if one ended early.
  std::vector<std::vector<Space::Point>> places;  ///< Of each point of each curve.
  std::vector<Arc> arcs;

  [[nodiscard]] Approach approach(const Space& space, int curve, int chord,
                                  const Space::Point& target) const;
  [[nodiscard]] double distance(const Space& space, const Space::Point& target) const;
  /// Null if there is none. With `ending`, only an arc whose end on that side is a special point.
  [[nodiscard]] const Arc* nearest_arc(const Space& space, const Space::Point& target,
                                       std::optional<int> ending = {}) const;
};

class SectionTracer {
 public:
  /// `observed` must outlive it.
  SectionTracer(study::Study study, const Observations& observed);

  [[nodiscard]] const study::Study& study() const { return study_; }
  /// The study's window, widened to hold this value of the varied parameter.
  void widen(study::Window& window, double varied) const;
  /// Fit to match the points with these indices. `search` is that of a Query.
  [[nodiscard]] std::shared_ptr<const Section> trace(continuation::Engine& engine,
                                                     const std::vector<double>& parameters,
                                                     const study::Window& window,
                                                     std::span<const int> rows, bool search) const;
  /// What a run of the study would object to in its section at these parameters.
  [[nodiscard]] std::vector<std::string> doubts(const std::vector<double>& parameters) const;

 private:
  [[nodiscard]] std::shared_ptr<const Section> section_of(continuation::Engine& engine,
                                                          const study::Study& study) const;

  study::Study study_;
  const Observations& observed_;
  // The last few sections by what they depend on, since the rows of a sweep often share one.
  mutable std::deque<std::pair<std::vector<double>, std::shared_ptr<const Section>>> recent_;
};

}  // namespace graze::experiment
