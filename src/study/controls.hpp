// The numbers that govern where a study looks for curves, and how it judges them.
#pragma once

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
  /// A repair may be for a pair of folds that the section's own steps passed over.
  double repair_step_scale = 0.7;
  /// How far a locus may be from the chord between two of its points, over their distance. The
  /// limit on the turning angle keeps it within half of this.
  double chord_reach = 0.1;
  /// A point is in doubt if its error, which is only an estimate, exceeds so many tolerances.
  double doubtful_error = 10;

  Scatter near_rest{1e-3, 3, 8};  ///< Motions leave an unstable rest from any distance.
  Scatter beyond_early_end{0.3, 30, 8, 8};
  Scatter subharmonics{0.3, 30, 48, 24};  ///< Their basins are small, and their branches short.
};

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
inline constexpr VerdictControls kVerdict;

}  // namespace graze::study
