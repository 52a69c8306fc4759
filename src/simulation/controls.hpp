// The numbers that govern time integration, and how its motions are told apart. Steps are in the
// forcing phase, and ages in forcing periods.
#pragma once

namespace graze::simulation {

struct IntegratorControls {
  double first_step = 0.05;
  double longest_step = 0.8;  ///< Even at rest, the forcing must be sampled.
  double shortest_step = 1e-14;
  int most_steps = 50000;  ///< Between two stops.
  /// A step counts as one unit of work up to this size of a model: its states, and a quarter of the
  /// entries in its Jacobian. That is six states that all depend on one another.
  double unit_size = 15;
  double safety = 0.9;
  double least_factor = 0.1;
  double most_growth = 6;

  double floor = 1e-6;  ///< Of a state's natural size. Errors are relative down to this.
  /// Times its first size, a motion has escaped, or has if no step is short enough to follow it.
  double escaped = 1e12;
  double escaped_if_stuck = 1e3;

  /// The error of a level that moves by itself, over the sizes of its values and slopes.
  double level_error = 1e-4;
  /// A level's cubic is too rough to tell whether it crosses zero if its minimum is below this
  /// share of its slopes. The step then ends there, unless that is within `near_end` of an end.
  double close_approach = 0.01;
  double near_end = 0.05;
  /// A step towards a smoothed switch leaves this share of the level, or else changes it by at most
  /// `layer_level`. So no layer is stepped over.
  double layer_share = 0.1;
  double layer_level = 5;
  /// A motion that crosses one surface twice within this phase may be sticking to it.
  double quick_return = 0.01;
  int most_events = 100;  ///< At one instant.
  /// A level or its rate counts as zero below this many tolerances times the size of its terms. So
  /// does a rebound that would rise no higher, which is how chatter comes to an end.
  double on_surface = 0.1;
  double rounding = 1e-13;
};

/// The choice between explicit and implicit steps. A step's stiffness is its length times the
/// greatest size of an eigenvalue of the Jacobian.
struct StiffnessControls {
  /// Beyond this an explicit step is no longer accurate for the fastest motion, and is at the end
  /// of its stability if that is undamped.
  double limited = 1;
  double explicit_reach = 3.3;  ///< Where that stability ends if it is overdamped.
  /// Implicit steps cost about three times as much, and are seldom longer than 0.3. So only shorter
  /// explicit steps than this are worth replacing,
  double short_step = 0.05;
  double share_limited = 0.3;  ///< if this share of the lanes have them,
  int least_limited = 4;       ///< and so many have been seen.
  /// A look costs about one explicit step. After each that is in vain, the pause is doubled.
  int between_looks = 16;
  int longest_pause = 512;
  /// In explicit steps. The first lets the implicit steps grow, and the most carries them through a
  /// stretch that is not stiff.
  double first_credit = 100;
  double most_credit = 1000;

  /// Implicit steps would damp a fast mode that is unstable but still below the tolerance. So all
  /// eigenvalues are found after so many steps times the square of the states, which adds a tenth
  /// to the cost. One is unstable if its real part is above this share of its size.
  int steps_between_spectra = 4;
  double unstable = 1e-6;
};

/// Distances between states are in the swing of each, or a share of its natural size if more.
struct SettlingControls {
  double tolerance = 4e-5;  ///< The period map is then a hundred times finer than `capture`.
  double least_swing = 0.1;

  double capture = 0.02;   ///< A motion that stays this near a stable orbit will end on it,
  int dwell = 4;           ///< if it does so for this many periods more than the orbit has.
  double approach = 0.25;  ///< The same, for one that is still closing in when its time is up.

  int longest_period = 64;
  /// Newton's method is given a motion that comes back to within `nearly_repeats`, and to within
  /// that share of its distance after fewer periods, as one that spirals slowly inwards does not.
  double nearly_repeats = 0.03;
  /// With more than a `short_period`, or after a failure, it must first close in by this factor.
  double closing = 0.3;
  int short_period = 2;
  int guesses_at_a_place = 3;  ///< At one time.
  double all_but_repeats = 1e-3;
  double same_orbit = 1e-3;  ///< Beside a bifurcation an orbit is less accurate than its steps.
  double repeats = 1e-4;

  double fine_tolerance = 1e-7;  ///< Of Newton's method.
  int iterations = 7;
  /// An update is the last if it is `accurate`, or if the one before was `converged`: beside a
  /// bifurcation the errors of the integration allow no better.
  double accurate = 1e-6;
  double shrunk = 0.1;  ///< An orbit below this part of its guess is solved for on its own scale.
  double converged = 1e-4;
  double settled = 0.2;   ///< The last relative change of det(I - P).
  double neutral = 1e-5;  ///< A multiplier this near the unit circle is taken to lie on it.

  /// A motion that moves by this share of its distance from a foreseen orbit in each period may
  /// well be on its way there, as it would be with a multiplier of up to 0.95.
  double under_way = 0.05;

  int in_flight = 128;  ///< Further starts wait, so that those under way can be finished.
  /// If a step is more work than this, fewer fly in proportion, down to about one for each place.
  /// With as many, none would settle in the overtime.
  double costly_step = 4;
  int costly_in_flight = 32;
  /// To finish them there is overtime, in spells of the work that was allowed. Halfway through, and
  /// after each later spell, the costlier half of the motions is given up, down to
  /// `fewest_in_flight`.
  int spells = 6;
  int spells_for_probes = 2;
  int fewest_in_flight = 12;
  /// All fly for a `leg` at a time. Each is looked at after the first legs, and later whenever its
  /// age has grown by a third or a half.
  int leg = 16;
  /// From this age on, of motions that look alike and no longer die down only one is followed.
  int age_to_wait = 64;
  int outlasts = 2;  ///< And only from so many times the longest transient at their place.
  double alike = 0.2;
  double dying_down = 0.85;
  int age_of_variation = 128;  ///< It has until the next look to find its direction.
  int age_to_give_up = 256;    ///< On a probe that no longer dies down.
  int age_to_judge = 384;
  int age_of_chaos = 512;   ///< Chaos that lasts so long is taken for an attractor.
  int age_of_torus = 1024;  ///< Weak chaos may pass for one until then.
  int oldest = 4096;
  int oldest_probe = 1024;  ///< Where only periodic motions are sought.

  /// The logarithm of a variation's growth. On a torus it stays within the first of these times the
  /// logarithm of the age, over that at which the variation began.
  double bounded_growth = 1.2;
  double chaotic_growth = 8;
  double attracting = 0.01;   ///< Its fall in a period, beside a stable orbit.
  double indifferent = 1e-4;  ///< Its change in a period, within a family of orbits.
  double steady = 0.02;       ///< The change of a torus between two looks.
  double growing = 1.15;
  int looks_growing = 4;  ///< In a row, for a motion that grows without bound,
  double far_out = 30;    ///< once it is beyond so many natural sizes.
};

/// The directions in which Newton's method differentiates the period map.
struct ShootingControls {
  int first_directions = 6;  ///< Two modes, and one to show that no more are needed.
  double most_share = 0.75;  ///< Of the states. With more, the shot that finds them does not pay.
  /// A direction is left out if a period shrinks it to this, in itself and beside the slowest. That
  /// is about the factor by which each iteration then gains.
  double wiped_out = 0.02;
  int spare_directions = 2;  ///< For the next pair of multipliers.
};

/// The search on large models, where one start can cost a good part of all the work that is
/// allowed.
struct ThriftControls {
  int most_small_states = 6;  ///< A model with more is large.

  /// A structure's start is calmed by so many of Euler's implicit steps of this phase. That leaves
  /// 0.9 of a mode at the forcing's frequency, 0.4 at three times that, and 1e-4 at 18 times.
  int calming_steps = 8;
  double calming_step = 1.0 / 6;

  /// These fly first, and show what a period costs. Fewer would hardly be cheaper.
  int pioneers = 12;
  /// Another start is begun only if all in flight can still be followed for so many periods, and
  /// for twice the age of the oldest. A damping ratio of 0.005 needs about so many.
  int least_life = 128;
  double starts_in_overtime = 0.3;  ///< On that condition, in this share of the overtime too.
  double share_for_newton = 0.5;    ///< Of the work that is left.
  int first_guesses = 4;            ///< These show what one costs.

  /// A structure's variation rings in all its modes. From the search's tolerance on it is rough: it
  /// takes the implicit steps that the motion needs, up to this length, which damp the other modes.
  double rough_step = 0.2;
  /// Newton's method takes rough derivatives anew only after an update above this,
  double stale_derivatives = 1e-3;
  double doubtful_multiplier = 1e-3;  ///< and exact ones if one is this near the unit circle.
};

inline constexpr IntegratorControls kIntegrator;
inline constexpr StiffnessControls kStiffness;
inline constexpr SettlingControls kSettling;
inline constexpr ShootingControls kShooting;
inline constexpr ThriftControls kThrift;

}  // namespace graze::simulation
