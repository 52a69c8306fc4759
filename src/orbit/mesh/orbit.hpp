// A periodic orbit as a piecewise polynomial in the forcing phase. Plain data: `serialize` lists
// the members for whatever stores or sends one.
#pragma once

#include <cstdint>
#include <vector>

namespace graze::orbit {

/// The part of the orbit that is computed; the rest follows from periodicity or symmetry.
struct Span {
  int periods = 1;    ///< The orbit's period, in forcing periods.
  bool half = false;  ///< Half that period is computed, and x(phase + length) = -x(phase).

  [[nodiscard]] double length() const;
  bool operator==(const Span&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(periods, half);
  }
};

/// What fixes the phase at which a segment starts.
enum class EventKind : std::uint8_t {
  none,  ///< Nothing: it is a constant. Only for the one segment of an orbit without breakpoints.
  crossing,  ///< The orbit crosses a switching surface there.
  extremum,  ///< The orbit comes closest to a switching surface there.
};

/// A run of mesh intervals that stretches as the breakpoints at its ends move.
struct Segment {
  EventKind tie = EventKind::none;
  int surface = 0;          ///< The switch that the breakpoint refers to.
  int first = 0;            ///< The first interval.
  std::uint64_t modes = 0;  ///< In an unsmoothed system, a bit for each switch that is on.

  bool operator==(const Segment&) const = default;
  template <class Archive>
  void serialize(Archive& archive) {
    archive(tie, surface, first, modes);
  }
};

struct Mesh {
  Span span;
  int degree = 0;  ///< Gauss nodes in an interval.
  std::vector<Segment> segments;
  std::vector<double> fractions;  ///< Where each interval starts within its segment, in [0, 1).

  [[nodiscard]] int intervals() const { return static_cast<int>(fractions.size()); }
  /// One past the last interval of a segment.
  [[nodiscard]] int end_of(int segment) const {
    return segment + 1 < static_cast<int>(segments.size()) ? segments[segment + 1].first
                                                           : intervals();
  }
  template <class Archive>
  void serialize(Archive& archive) {
    archive(span, degree, segments, fractions);
  }
};

struct Orbit {
  Mesh mesh;
  int states = 0;
  /// values[(state * (degree + 1) + node) * intervals + interval]. Node 0 is the interval's start,
  /// and the others are its Gauss nodes.
  std::vector<double> values;
  std::vector<double> starts;      ///< The phase at which each segment starts.
  std::vector<double> parameters;  ///< All the model's.

  template <class Archive>
  void serialize(Archive& archive) {
    archive(mesh, states, values, starts, parameters);
  }
};

/// An orbit's nodes in order of phase, from the start of its span to the end, both included.
struct Samples {
  std::vector<double> phases;
  std::vector<double> states;  ///< states[sample * orbit.states + state]
};

inline int sample_count(const Orbit& orbit) {
  return orbit.mesh.intervals() * (orbit.mesh.degree + 1) + 1;
}
Samples sample(const Orbit& orbit);

/// The state at any phase, in or out of the span.
std::vector<double> state_at(const Orbit& orbit, double phase);

}  // namespace graze::orbit
