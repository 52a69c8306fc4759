// The numbers that govern where a study looks for curves, and how it judges them.
#pragma once

#include <array>
#include <cstdint>

namespace graze::study {

/// Initial states for time integration, from `least` to `most` times the states' sizes from rest.
struct Scatter {
  double least = 0;
  double most = 0;
  int states = 0;
  int gaps = 1;  ///< They are tried at both ends of so many equal parts of the window.
};

struct SearchControls {
  /// A branch is followed to this factor beyond the window, since a resonance that bends back into
  /// the window may have its peak that far out.
  double margin = 8;
  /// Isolas are sought from a section this factor beyond the loci's range, along so many of its
  /// folds. Further out, or with more, the cost would exceed that of the study.
  double outer_section = 2;
  int outer_loci = 8;
  double outer_work = 2e5;  ///< In Engine::work, for all of that: fifty sections of the beam.
  int outer_intervals = 512;
  /// A repair may be for a pair of folds that the section's own steps passed over.
  double repair_step_scale = 0.7;
  /// How far a locus may be from the chord between two of its points, over their distance. The
  /// limit on the turning angle keeps it within half of this.
  double chord_reach = 0.1;
  /// A point is in doubt if its error, which is only an estimate, exceeds so many tolerances.
  double doubtful_error = 10;

  double most_turns = 1e4;  ///< Of an angle, beyond which rounding error would show in its orbit.

  Scatter near_rest{1e-3, 3, 8};  ///< Motions leave an unstable rest from any distance.
  Scatter beyond_early_end{0.3, 30, 8, 8};
  /// Guesses are made from each pair of so many. Two parts that are each bistable have nine orbits.
  std::size_t orbits_for_saddles = 9;
  Scatter for_equilibria{0.3, 10, 8};
  Scatter for_missing_orbit{0.01, 10, 16};
  /// Motions are taken to stay bounded if those from here come back to within `drawn_in` sizes.
  Scatter far_away{20, 40, 8};
  double drawn_in = 5;
  Scatter subharmonics{0.3, 30, 48, 24};  ///< Their basins are small, and their branches short.
};

struct AuditControls {
  /// A multiplier this near the unit circle, in its modulus, may be on either side of it.
  double undecided = 1e-6;
  /// A listed point's multiplier is this near the one that its kind needs. Beside a layer
  /// multipliers change a million times as fast as the orbit, so this cannot be tight.
  double critical = 1e-2;
  double huge = 1e5;         ///< Beside multipliers this large, even that cannot be asked.
  int points_off_locus = 3;  ///< In a row. Fewer may be that same sensitivity.
  /// The step that closes a curve is at most this many times as long as any other.
  double closing_step = 2;

  int integrated_orbits = 4;  ///< Of each curve. They cost about a fiftieth of a section.
  /// The miss of a time integration over one mesh interval, relative to the state's size. It is far
  /// above the mesh's error, and far below that of an orbit of some other equation.
  double miss = 1e-4;
  double nudge = 1e-8;  ///< The error that the other states and the parameters may have.
  /// Runge-Kutta steps in an interval: the first number, and four times more up to the last.
  int first_steps = 4;
  int most_steps = 1024;

  double junction = 1e-3;       ///< Between fingerprints. A side branch's end is only interpolated.
  double narrowest_gap = 1e-6;  ///< Of the window. Narrower ones lie between passes of one fold.
  int searches = 2;             ///< Of one section. A second is for what the first brings to light.
  std::size_t places = 4;       ///< In one search.
  /// A smoothed switch is thin if the gap, or where there is none the motion, is so many widths.
  double thin = 10;
  /// A gap of this share of p widths is of order 1 in the switch's argument. That has then been
  /// made dimensionless, and the switch is as soft as was asked for.
  double share_of_sharpness = 1.0 / 3;
  double no_gap = 0.01;  ///< Of the motion.

  /// A job with faults is done again with its steps and its tolerance multiplied by these.
  struct Retry {
    double step_scale;
    double tolerance;
  };
  std::array<Retry, 2> retries = {{{0.3, 1}, {0.1, 0.01}}};
  double most_work_to_retry = 2e6;  ///< In Engine::work, a few seconds.

  /// A maximum of an output counts if it stands out by this share of the output's size, and by so
  /// many times the tolerance.
  double least_peak = 1e-5;
  double peak_errors = 100;
};

/// What tells a level stretch of an output from a peak.
struct LevelControls {
  /// An output's error is so many times the tolerance, times its size. It is at least the second
  /// share of that size, since a signal's highest hump may split in two.
  double errors = 10;
  double least_error = 1e-6;
  double missing_fall = 1e3;  ///< What a parabola would fall over the stretch, in such errors.
};
inline constexpr LevelControls kLevel;

/// The search for attractors. An effort of 1 is that of `quick` in a single section.
struct AttractorControls {
  double thorough = 10;
  double for_all_periods = 3;
  int most_periods = 16;  ///< That `period_multiple: all` traces.

  /// A study has the effort of so many sections, and of one more for every `sections_per_effort`.
  /// It is spread over more sections than that, since a missing branch is seldom hard to find.
  double least_efforts = 6;
  double sections_per_effort = 2000;
  std::int64_t least_sections = 16;
  std::int64_t sections_per_search = 500;

  // For an effort of 1. The first two grow with its square root, and the others with the effort.

  double places = 24;  ///< Evenly spaced. Their motions are tabled.
  double starts = 16;  ///< At each tabled place.
  double probes =
      600;  ///< Places with one start, for attractors that exist only in a narrow range.
  double probes_in_gaps = 80;  ///< Where nothing is stable, if their windows are to be traced.
  double work = 1.2e6;  ///< Of the integrator, for each set of starts. A costly model gets fewer.
  /// Beyond this size of a model, that of about 30 states, the work grows with it. With fewer steps
  /// no start would settle.
  double largest_size = 60;

  int first_starts = 4;  ///< At each tabled place, to learn the sizes of the motions.

  /// Starts lie from `nearest` to `furthest` times the largest motion from rest, evenly on a
  /// logarithmic scale; or up to `furthest_natural` times the natural sizes, if that is more.
  double nearest = 0.05;
  double furthest = 5;
  double furthest_natural = 30;

  /// Orbits are born where others lose their stability or graze. Probes lie beyond each end of an
  /// arc by these shares of its length, which counts as at most `longest_arc` of the window. They
  /// start from the last orbit, disturbed by these shares of its size.
  std::array<double, 4> beyond_arc = {-0.05, 0.02, 0.1, 0.4};
  std::array<double, 2> disturbances = {0.02, 0.3};
  double longest_arc = 0.1;
  double shortest_arc = 1e-3;  ///< What is born beside a shorter one is seldom met.
  /// Of the window. A side branch with no wider arc is mostly very unstable, and costly to trace.
  double narrowest_side_arc = 1e-4;
  double work_for_side_branches = 5e5;  ///< In Engine::work, where all periods are traced.

  /// An orbit lies on an arc if its state is this near the chord of a step, over that step's
  /// length, or else within `on_arc`.
  double chord_reach = 0.25;
  double on_arc = 1e-3;
  /// A subharmonic is followed only to this factor beyond the window. Far out it is costly, and any
  /// stable part that comes back can be found by itself.
  double margin = 1.25;
  int failures = 3;  ///< To trace orbits of one period, after which others like them are left.
  int generations_to_parent = 3;  ///< Of side branches, between one that is found and a listed one.
  double narrowest_gap = 1e-5;    ///< Of the window.

  int longest_carry = 32;  ///< Sections in one task.
  int cells_in_tile = 2048;
  double work_for_cell = 2e5;  ///< Enough to follow each to the end, if steps cost 1.
};

/// How many modes of a structure are kept. Errors are relative, and costs are Engine::work times
/// n (n + `linear_cost`) for n states, of which a second does about 5e7.
struct ModeControls {
  int least = 2;
  double harmonics =
      4;  ///< All modes below this multiple of the highest forcing frequency are kept.
  /// Their number is doubled until the errors are `settled`, unless that would cost more than
  /// `cheap`; or while they are `doubtful`, unless it would cost more than `costly`.
  double settled = 2e-6;
  double doubtful = 2e-3;
  double cheap = 1.5e8;
  double costly = 1e9;
  double cost_of_doubling = 4;
  double linear_cost = 24;
  /// A bounce that only just begins moves most with the modes, and hardly changes the response.
  double for_grazing = 30;

  std::size_t sections = 6;
};
inline constexpr ModeControls kModes;

struct VerdictControls {
  double sharp = 5;  ///< A log10_p that is as good as no smoothing.
  double near_limit =
      0.02;  ///< A sharply smoothed fold's fingerprint is nearer than this to its limit.
  /// A fold closes in on its limit if it has `arrived`, or its distance has shrunk by `closing`
  /// over the last `look_back` of log10_p. A true limit gives a factor of 0.6 or less.
  double arrived = 1e-5;
  double closing = 0.9;
  double look_back = 0.5;
};

inline constexpr SearchControls kSearch;
inline constexpr AuditControls kAudit;
inline constexpr AttractorControls kAttractors;
inline constexpr VerdictControls kVerdict;

}  // namespace graze::study
