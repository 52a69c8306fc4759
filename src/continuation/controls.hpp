// The numbers that govern continuation. Lengths along a curve are in the Metric, where 1 changes
// the orbit by its own size or a parameter by the width of its window.
#pragma once

#include <array>

namespace graze::continuation {

struct StepControls {
  // What a step aims at, before the settings' step_scale.

  double longest =
      0.2;  ///< Keeps a drawn curve smooth, and the cubic predictor within Newton's reach.
  double turning_angle = 0.3;     ///< Of the tangent. A fold then takes several steps.
  double chord_deviation = 0.03;  ///< From the mean tangent. A jump to another branch gives more.
  double risk = 0.5;  ///< Of hiding two zeros of a test function, which is refused above 1.
  double accepted_excess = 1.5;   ///< Over the two angles, so that few steps are repeated.
  double longest_correction = 2;  ///< A step that ends this many times too far has left its curve.
  /// Outside the windows nothing is drawn, so steps are longer. The angles widen only a little.
  double stride_outside = 2.5;
  double most_leeway = 1.3;
  /// Where a step is mostly motion of the breakpoints or within a layer, it is limited all the
  /// same.
  double least_speed = 0.3;

  // Factors from one step's length to the next, as in the control of an ODE solver.

  double most_growth = 2.5;
  double safety = 0.9;
  double after_rejection = 0.7;  ///< At most, so that a repeated step differs.
  double halving = 0.5;
  double after_failure = 0.35;  ///< Of Newton's method, which gives no estimate.
  double least_factor = 0.2;

  // First steps, which have no history to judge them by.

  double first = 0.02;
  double first_on_branch = 0.05;
  double first_from_special = 2e-3;  ///< Another special point may be near.
  /// Where the parameter's slope is below `fold_slope`, a second fold may be very near.
  double first_beside_fold = 1e-4;
  double fold_slope = 1e-2;
  /// Distances along a null vector at which a side branch is sought. Nearer, Newton's method may
  /// fall back on the parent; further, it may not converge.
  std::array<double, 5> aside = {2e-3, 2e-4, 2e-5, 2e-6, 2e-2};
  int directions_aside = 12;      ///< That are tried where several multipliers cross together.
  double beside_junction = 1e-4;  ///< Of the window: where the parent is regular, and still alone.

  /// When steps beside a singular point have fallen below `stuck`, the `leaps` are tried; and again
  /// each time that they fall by `leap_again`.
  double stuck = 1e-6;
  double leap_again = 0.03;
  int most_leaps = 8;  ///< Along one curve. One that needs more is singular all along.
  std::array<double, 4> leaps = {2e-5, 2e-4, 2e-3, 2e-2};

  // Giving up.

  double shortest = 1e-10;  ///< Below this a step is lost in the corrector's error.
  /// A test function that is still not smooth on this scale has a jump, and shorter steps do not
  /// help.
  double shortest_monitored = 1e-7;
  double shortest_on_full_mesh = 1e-3;  ///< Shorter steps need no fewer intervals.
  /// Steps shorter than this may be creeping up to the edge of a function's domain.
  double creeping = 1e-3;
  double shortest_before_end = 3e-5;  ///< Below this, the system is asked if its curve ends here.
  int most_returns = 4;             ///< To one located point. Folds beside a cusp may pass for one.
  double unbounded = 1e7;           ///< Times the orbit's size at the seed.
  double unbounded_if_stuck = 1e4;  ///< The same, where rounding error stops the curve first.
  double asymptote = 1e-3;          ///< And only if the parameter's slope has fallen to this.
  /// Outside the windows, a curve that has not come back after so many turns, or so much
  /// Engine::work, seldom does. Nor does one whose mesh has outgrown both `intervals_outside` and
  /// `growth_outside` times the intervals that it had inside.
  int turns_outside = 6;
  double work_outside = 5e4;
  int intervals_outside = 256;
  int growth_outside = 4;

  // Changing the mesh between steps.

  double remesh_above = 0.92;   ///< A coarseness that the next step would take beyond 1.
  double coarse_outside = 1.5;  ///< Will do for a point that is not listed.
  int steps_on_mesh = 4;  ///< Then a smaller mesh is tried. Designing one costs a part of a step.
  /// Steps longer than this many tolerances do not notice an interpolated first point.
  double interpolation_margin = 1e4;
};

/// How much of a Proximity one step may use up (closing) or add (opening), as multiples of its
/// size. Closing by less than 1 makes the approach geometric, so that nothing is stepped over.
struct ProximityControls {
  double layer_closing = 0.6;
  double layer_opening = 1.5;
  double layer_level =
      1.5;  ///< Always allowed: the logistic function bends over levels of about pi.
  /// A step in which an orbit gains or loses a crossing must have an end this near the layer.
  double layer_reach = 4.5;
  double gap_closing = 0.9;  ///< A gap or a depth, which is nearly linear along the curve.
  double gap_opening = 3;
  double least_gap_closing = 1e-12;  ///< So that a gap of rounding error does not stop the curve.
  double least_gap_opening = 1e-3;   ///< Nothing is singular on the free side of grazing.
  double least_margin_opening = 1e-2;
  double least_arrival_change = 1e-12;
  double closing = 0.7;  ///< A segment's length or the asymmetry, which go as square roots.
  double opening = 2;
};

struct NewtonControls {
  int iterations = 8;  ///< From a prediction, which needs two.
  /// From rest, more iterations could lead to any of several orbits. But the first update gives the
  /// linear response, and if the second is at most `ratio_if_linear` of it, only one orbit is near
  /// that (Kantorovich).
  int iterations_if_linear = 3;
  double ratio_if_linear = 0.03;
  int iterations_at_start = 12;  ///< Beside a singular point, where convergence starts slowly.
  int iterations_from_afar = 30;
  double most_laps = 2;  ///< Of the span, by which one solve may move the breakpoints.

  // Tolerances on the error that remains, relative to the scales.

  double share_of_tolerance = 0.1;  ///< The mesh has the rest.
  double share_of_step = 1e-5;      ///< So that a very short step still has a direction.
  double loosest = 1e-8;
  double thorough = 1e-12;
  double tightest = 1e-13;  ///< Rounding error.
  /// Updates below this that shrink by less than `stalled_ratio` are rounding error, which a nearly
  /// singular matrix has magnified.
  double rounding_floor = 3e-8;
  double stalled_ratio = 0.3;
  double diverging_ratio = 0.7;  ///< A shorter step is cheaper than going on at this rate.
  /// On the estimates of the remaining error, with a new Jacobian and with an old one.
  double quadratic_safety = 30;
  double linear_safety = 3;
  /// A first update has no ratio to go by. It leaves at most this many times its square, except at
  /// a singular point, where rounding error is larger still.
  double most_curvature = 1e6;
  /// The Jacobian is used again while the unknowns have moved less than this, and the updates
  /// shrink by `reuse_ratio`.
  double reuse_below = 3e-3;
  double reuse_ratio = 0.02;

  // Solving and adapting the mesh in turn.

  /// Designs can go round in a circle. After so many, intervals are only cut in two.
  int designs = 8;
  int designs_if_nearly_fine = 1;
  double nearly_fine = 2;
  int mesh_rounds = 32;       ///< Enough to refine a uniform mesh to a layer of width 1e-6.
  int breakpoint_rounds = 3;  ///< After these, a fine mesh will do without the best breakpoints.
  /// Periods of a motion that never settles, from which an orbit is sought.
  int chaotic_guesses = 24;
  double free_flight = 1e-6;  ///< An orbit with all its multipliers so near to 1 is none.
  int event_rounds = 4;       ///< Of solving, and integrating from the result to find its events.
  /// The largest mesh, which keeps the factors within about 200 MB.
  double most_intervals = 2e4;
  double most_matrix_entries = 2.5e7;

  /// If the switches give rest this spectral radius, a start is made with ones that give it that.
  double stiff_rest = 128;
  double blunt_rest = 16;
};

struct PeakControls {
  /// Over these distances an output's slope is taken, the next where the slopes to either side
  /// differ by more than `corner` of the output's size.
  std::array<double, 3> differences = {4e-6, 1e-7, 3e-9};
  double corner = 1e-3;
  /// The test function is this times the relative slope. An output that is constant, but for the
  /// mesh's errors, then stays within the noise of test functions.
  double test_scale = 0.01;

  /// Over these the slope's own slopes are taken, the next where it bends by more than `bend`.
  std::array<double, 3> second_differences = {1e-4, 3e-6, 1e-7};
  double bend = 0.02;
  double longest_move = 0.5;    ///< Of Newton's method across the locus.
  double tightest = 3e-10;      ///< Its tolerance, given the rounding errors of the differences.
  double noise = 1e-6;          ///< A move below this that does not shrink is such an error.
  double beside_corner = 1e-4;  ///< A locus gets nearer than this to a corner that ends it.
  /// Nearer than this to its parent, a side branch's peak may be lost in that of the junction.
  double beside_parent = 0.03;
};
inline constexpr PeakControls kPeak;

struct EventControls {
  double test_noise = 1e-9;  ///< Below this a test function's sign may be rounding error.
  double least_change =
      1e-8;  ///< Of a test function over a step, for a change of its sign to count.
             /// A test function's curvature is taken to be up to this many times what was seen.
  double curvature_safety = 3;
  /// A step is halved if, at a point located within it, a function has less than this share of
  /// its values at the ends.
  double dip = 0.5;
  /// A function that falls to `steep_fall` of its value in one step is read again, `arrival_probe`
  /// of the step before its end. That curvature is measured on the spot, so it needs less safety.
  double steep_fall = 0.2;
  double arrival_probe = 0.02;
  double arrival_safety = 1.5;
  double real = 1e-5;  ///< Equal real multipliers may be computed with imaginary parts up to this.
  double on_unit_circle = 1e-3;  ///< How near a complex pair must be to make a torus point.

  double tracked =
      3;  ///< Unstable multipliers below this modulus must be recognised from step to step.

  double branch_point_step = 3e-5;  ///< Two branches that pass closer than this are taken to cross.
  /// A mesh that lacks a pitchfork's symmetry breaks it up, over a length of the cube root of the
  /// mesh's error. A step along the side branch must be long enough to clear that.
  double pitchfork_step = 2e-2;
  double shortest_pitchfork_step = 2e-4;
  double pitchfork_reach = 1.4e-2;  ///< From nearer than this, one such step passes it.
  /// A step ends on a pitchfork if the parameter's slope falls to `near_turn` of its value, and
  /// det(P - I) falls `double_zero` times further.
  double near_turn = 0.1;
  double double_zero = 0.3;
  /// The risks given to such a step, which then ends before the pitchfork, and to one that may have
  /// changed branch, which is then a quarter as long.
  double risk_at_pitchfork = 2;
  double risk_of_jump = 8;
  double risk_of_exchange = 2;  ///< For one whose multipliers may have changed sides. It is halved.

  /// A fold locus has a cusp where the first parameter's slope is noise, or a small share of that
  /// at the ends of the step. A change of its sign is evidence too, and allows a larger share.
  double cusp_slope = 1e-8;
  double cusp_share = 1e-4;
  double cusp_share_if_reversed = 0.03;
  /// The step across a fold locus that measures a curvature, and its share of the longest allowed.
  double probe_step = 1e-4;
  double probe_share = 0.01;
};

/// For finding the zero of a test function within a step.
struct LocationControls {
  double loosest = 1e-9;           ///< In arclength; well within IdentityControls::same_point.
  int tries = 40;                  ///< Enough for bisection alone to gain five digits.
  int tries_before_bisection = 8;  ///< After these, every other try bisects.
  double near_last = 1e-2;    ///< Within this share of the step, the last try is the better guess.
  double secant_base = 1e-5;  ///< Tries nearer than this share give no slope.
  double jump =
      0.1;  ///< A function that keeps this share of its values at the ends has no zero, but jumps.
  double longest_polish = 1e-2;  ///< A zero that moves further on a finer mesh is another zero.
  double test_curvature = 10;    ///< Test functions vary over arclengths of 0.1 or more.
  int halvings = 3;  ///< Of the mesh. Each gains four digits, so more would meet only rounding.
  double accurate = 0.3;     ///< Of the tolerance, for the change that halving makes.
  double unconfirmed = 100;  ///< The error claimed where no finer mesh confirms it, in tolerances.
};

/// For finding a point again in a reduction with more modes.
struct ReductionControls {
  /// Times the tolerance, that of a reduced model's mesh. The highest modes' ringing costs most to
  /// resolve, and is what the reduction gets wrong anyway. Special points still meet the tolerance.
  double looser_mesh = 100;
  /// The error over the change. Twice the modes leave at most half of it.
  double safety = 2;
  double unmatched = 0.05;  ///< The relative error of a point that is not found again.
                            /// An instability is true if its growth changes by less than this
                            /// share. A pseudo-mode that
  /// feedback drives gives way to another, which may be nearly as unstable.
  double settled_growth = 0.03;
  double longest_move = 0.1;
  double last_move = 1e-4;  ///< Its own error is far less.
};
inline constexpr ReductionControls kReduction;

/// The sizes at which a closing Proximity counts as closed.
struct TransitionControls {
  double gap = 1e-6;  ///< Of the level's range. The grazing orbit is then one Newton solve away.
  /// A visit beyond a surface is followed down to this depth, relative to the level's range. Its
  /// length is about the square root of that.
  double shallowest_visit = 3e-8;
  /// A stiff stop turns the orbit sooner, so a visit that cannot be opened is tried shorter.
  std::array<double, 3> shorter_visits = {1, 0.1, 0.01};
  double alike_visits = 1.5;       ///< Visits less than this many times as deep end with that one.
  double shortest_segment = 1e-6;  ///< In the phase.
  double empty_segment = 1e-9;
  /// Of a state's scale. Two crossings that pass each other hardly change the orbit.
  double farthest_swap = 0.5;
  double alike_segments =
      0.05;  ///< Segments whose lengths differ by less than this share end together.
  /// A margin or a segment has closed if the orbit has less than this way to go, or less than so
  /// many tolerances. When no step succeeds, it may be `stuck` away.
  double closed = 1e-7;
  double closed_in_tolerances = 10;
  double stuck = 1e-4;
  /// A locus ends this far before it loses an impact. Nearer, its variations are rounding error.
  double fading = 1e-5;
  double alike = 6;  ///< Others that are less than this many times as far close with it.
  /// A segment that gets no further from its surface than this is lost in rounding error. One that
  /// shrinks has closed at so many times that.
  double shallowest_segment = 1e-12;
  double shallow_closed = 30;
  int most_in_a_row = 16;  ///< Of transitions, with no step between them.
  /// A new segment is tried this long at most. It is made shorter or longer by that factor.
  double longest_opening = 0.05;
  double shorter_opening = 0.03;
  /// Time integration looks for new events so far beyond what closes, with this tolerance.
  std::array<double, 3> flights = {1e-6, 1e-5, 1e-4};
  double flight_tolerance = 1e-12;
  double look_ahead = 0.03;  ///< The step by which new events are tested.
  double farthest_opening =
      1e-2;  ///< An orbit with other events that lies further off is another one.
  /// Impacts on one wall are chatter without end once so many in a row have each been gentler, and
  /// the last has this share of the speed of the first; or else once they are the most.
  int chatter_impacts = 6;
  double chatter_share = 0.02;
  int most_chatter_impacts = 16;
  /// Equal parts whose crossings will meet within this step, at a turn with a multiplier 1, are at
  /// the branch point where they parted.
  double rejoining = 3e-4;
  double asymmetry =
      3e-3;  ///< Nearer to the parent, the side branch's Jacobian is ill-conditioned.
  /// It is followed on to `least_asymmetry` while a special point may lie between, as when no
  /// multiplier is within `near_one` of 1.
  double near_one = 0.2;
  double least_asymmetry = 1e-8;
  /// The located point may be this many times further than the tangent foretold, and no more.
  double overshoot = 10;
  /// The angle at which a torus locus ends, before its system is singular.
  double real_axis = 1e-3;
  /// Beside a fold, the branch through that end has a slope of about the angle's square. Beside a
  /// branch point it does not turn.
  double slope_at_resonance = 1e-3;
};

/// When two things are one.
struct IdentityControls {
  double same_point = 2e-6;  ///< Between the fingerprints of located points.
  /// However loose the tolerance, special points must be sharp enough to be told apart.
  double loosest_mesh = 1e-5;
  double same_value = 1e-10;  ///< Relative. A doubling this near a junction cannot be told from it.
  double apart = 1e-4;        ///< The least arclength between two passes through one point.
  double at_rest = 1e-5;      ///< A state below this share of its scale has no features.
  /// An orbit repeats, or is symmetric, if it does so to within the larger of these.
  double repeats = 1e-6;
  double repeats_in_tolerances = 10;
  double same_multiplier = 1e-3;  ///< Relative. Nearly equal ones lose half their digits.
  double dead_multiplier =
      0.1;  ///< Smaller ones are compared as if of this size: a stiff orbit's are rough.
  double same_direction = 0.99;  ///< The cosine between two tangents.
  double equal_states = 1e-6;    ///< Of their size, all along the orbit.
  double zero_unfolding = 100;   ///< In tolerances: the mesh itself unfolds a branch point.
};

/// The sizes that the Metric divides by.
struct ScaleControls {
  /// A state's scale does not fall below this share of its size at the seed, so that an orbit can
  /// pass through zero in a finite number of steps.
  double floor = 0.05;
  double zero =
      1e-10;  ///< A state below this share of what the others drive has no size of its own.
  /// Nor has one that a change of the parameter by this share of its scale would double.
  double outgrown = 1e-7;
  /// A curve whose unit tangent has this much of such a state is only passing through its zero.
  double passing = 1e-4;
  double negligible = 1e-5;  ///< Of its floor. Newton's method leaves less of a state that is zero.
  double held =
      0.01;  ///< Of what the forcing would drive it to: the least size of a state that sticks.
  /// A parameter's scale follows its value, down to a positive low end over `below_low_end`, which
  /// is as far as curves are followed, or else to one of so many parts of the window.
  double below_low_end = 8;
  double parts_of_width = 3;
  /// With these the longest step changes a level by about 1.5 in the middle of its layer, and by
  /// more outside.
  double layer_weight = 0.12;
  double layer_decay = 0.4;
};

inline constexpr StepControls kStep;
inline constexpr ProximityControls kProximity;
inline constexpr NewtonControls kNewton;
inline constexpr EventControls kEvent;
inline constexpr LocationControls kLocation;
inline constexpr TransitionControls kTransition;
inline constexpr IdentityControls kIdentity;
inline constexpr ScaleControls kScale;

static_assert(kStep.shortest < kStep.shortest_monitored &&
              kStep.shortest_monitored < kEvent.branch_point_step);
static_assert(kStep.least_factor < kStep.after_failure && kStep.after_rejection < 1 &&
              kStep.risk < 1);
static_assert(kProximity.layer_closing < 1 && kProximity.gap_closing < 1 && kProximity.closing < 1);
static_assert(kNewton.tightest < kNewton.thorough && kNewton.thorough < kNewton.loosest);
static_assert(kLocation.loosest < kIdentity.same_point && kIdentity.same_point < kIdentity.apart);

}  // namespace graze::continuation
