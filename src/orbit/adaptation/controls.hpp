#pragma once

namespace graze::orbit {

/// The numbers that govern the mesh. Lengths are in the phase, and a "range" is the largest size
/// of a switch's level over the orbit.
struct MeshControls {
  // The lengths of the intervals.

  /// The coarseness of a new mesh. Below 1, it leaves room for the orbit to change.
  double target_coarseness = 0.8;
  /// The factors by which an interval may change in one design. Error estimates reach no further.
  double most_growth = 2.5;
  double most_shrinkage = 0.1;
  /// The greatest dh / dphase. Neighbours differ by up to exp of this, so that an interval beside
  /// a layer does not reach far into it.
  double steepest = 1.4;
  /// An interval of a graded mesh is longer than the length wanted at its fine end, by up to this.
  double layer_slack = 3;
  /// The greatest h times the Jacobian's spectral radius, over the degree. It keeps elimination
  /// within an interval safe without pivoting.
  double stiffest = 0.6;
  /// A mode that decays by exp(-this) over the span is dead. A damped mesh need not resolve it.
  double dead_decay = 10;
  /// Two intervals share their eigenvalues if the spectral radius differs by less than the first of
  /// these shares, and each entry of the Jacobian by less than the second of its greatest size.
  double alike_radius = 0.2;
  double alike_entry = 0.4;
  /// The nodes are changed to the damped ones where that saves the share `damping_gain` of the
  /// intervals, and Gauss's would need `worth_damping` of them divided by the number of states.
  double damping_gain = 0.5;
  double worth_damping = 256;
  /// The error that a stiff state is given, of that which its defect at the first node would cause.
  /// Of any other state, this is somewhat more than the true error.
  double defect_response = 0.3;
  /// Of a variation's defect. Only its mesh values count, and those are far more accurate than its
  /// polynomials.
  double variation_weight = 0.1;
  /// Where the count of a segment's intervals is given up, as no solver would take more.
  double most_in_segment = 1 << 16;

  // The breakpoints.

  /// An unsmoothed extremum within this part of the range from its surface starts a segment, so
  /// that its gap is a mesh value by the time it closes.
  double near_grazing = 1e-3;
  /// A layer wider than this moves little against its width in a step, and needs no breakpoint.
  double thin_layer = 0.15;
  /// A smoothed crossing is firm if the level would go this far beyond zero before it turned. An
  /// extremum takes over from its two crossings before they cease to be.
  double firm_depth = 6;
  double certain_depth = 12;  ///< So is one whose level does go this far, on both sides.
  /// Breakpoints cannot pass each other, so an unsmoothed extremum, which is not needed, keeps this
  /// far from its neighbours. Crossings are merged only where they are one to rounding error.
  double extremum_room = 1e-4;
  double crossing_room = 1e-8;

  // Telling encounters apart.

  /// A zero of the polynomials within this part of an interval from a breakpoint is that
  /// breakpoint.
  double same_place = 0.01;
  /// Within this phase of an extremum that is clear of its surface, a crossing is an error of the
  /// polynomials.
  double beside_extremum = 0.03;
  /// A level that swings by less than this part of its terms is constant but for the errors of the
  /// mesh.
  double flat = 1e-7;
  /// Another surface is crossed together with a breakpoint's own while its level there is below
  /// this part of its range, which is what Newton's method leaves.
  double together = 1e-9;
  /// A level whose rate is below this part of its range is stationary.
  double stationary = 1e-9;
  /// An orbit that touches a surface may pass it by this part of the range, through rounding.
  double touching = 1e-11;
  double stopping =
      1e-2;  ///< A level that would come to rest within this phase has all but stopped.

  // Margins, relative to the size of their terms.

  /// A guard is kept zero by the events if it is no more than Newton's method leaves, and does not
  /// change along the curve.
  double kept_zero = 1e-7;
  double kept_zero_rate = 1e-6;
  double rounding = 1e-14;
  double clinging =
      3e-8;  ///< A minimum that differs by less from the end of its segment is that end.
  /// A motion that is held further from its surface, or is moving off it faster, is a false one.
  double off_surface = 1e-6;
  double off_surface_rate = 3e-5;
  double plastic = 1e-3;  ///< The restitution below which an impact may end in rest.
  /// A true orbit's margin may be negative by so many tolerances, of at least the second size.
  double margin_errors = 10;
  double least_margin_error = 1e-10;
};

inline constexpr MeshControls kMesh;
static_assert(kMesh.target_coarseness < 1 && kMesh.most_shrinkage < 1 && kMesh.most_growth > 1);
static_assert(kMesh.crossing_room < kMesh.extremum_room && kMesh.touching < kMesh.near_grazing);

}  // namespace graze::orbit
