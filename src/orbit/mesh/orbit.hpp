// A periodic orbit as a piecewise polynomial in the forcing phase.
#pragma once

#include <optional>
#include <vector>

#include "expression/buffer.hpp"
#include "orbit/mesh/gauss.hpp"
#include "orbit/mesh/segment.hpp"

namespace graze::orbit {

/// The part of the orbit that is computed; the rest follows from periodicity or symmetry.
struct Span {
  int periods = 1;    ///< The orbit's period, in forcing periods.
  bool half = false;  ///< Half that period is computed, and x(phase + length) = -x(phase).

  /// For each state, the whole turns that it makes in the period. Empty unless an angle makes any.
  std::vector<int> turns = {};

  [[nodiscard]] double length() const;
  /// What a state gains by its turns.
  [[nodiscard]] double advance(int state) const;
  /// Whether orbits on the two may be the same, or mirror images, which turn in opposite senses.
  [[nodiscard]] bool is_like(const Span& other) const;
  /// Of an orbit that repeats after so many periods. None if the turns do not allow that.
  [[nodiscard]] std::optional<Span> shortened_to(int least) const;
  /// Of the same orbit, without its symmetry or else twice round.
  [[nodiscard]] Span doubled() const;
  bool operator==(const Span&) const = default;
};

struct Mesh {
  Span span;
  int degree = 0;  ///< Gauss nodes in an interval.
  std::vector<Segment> segments;
  std::vector<double> fractions;  ///< Where each interval starts within its segment, in [0, 1).
  bool damped = false;            ///< Whether its nodes are those for a stiff orbit.

  [[nodiscard]] const GaussScheme& scheme() const { return gauss_scheme(degree, damped); }
  [[nodiscard]] int intervals() const { return static_cast<int>(fractions.size()); }
  [[nodiscard]] bool has_events() const { return segments[0].event.kind != EventKind::none; }
  /// The surfaces that some segment is held on, and those that all are.
  [[nodiscard]] std::uint64_t holds() const;
  [[nodiscard]] std::uint64_t lasting_holds() const;
  /// One past the last interval of a segment.
  [[nodiscard]] int end_of(int segment) const {
    return segment + 1 < static_cast<int>(segments.size()) ? segments[segment + 1].first
                                                           : intervals();
  }
};

struct Orbit {
  Mesh mesh;
  int states = 0;
  /// values[(state * (degree + 1) + node) * intervals + interval]. Node 0 is the interval's start,
  /// and the others are its Gauss nodes.
  model::Buffer values;
  std::vector<double> starts;      ///< The phase at which each segment starts.
  std::vector<double> parameters;  ///< All the model's.
};

/// The same polynomials, held at the damped nodes or at Gauss's.
Orbit on_nodes(Orbit orbit, bool damped);

/// An orbit at Gauss's nodes, in order of phase, from the start of its span to the end, both
/// included.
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
