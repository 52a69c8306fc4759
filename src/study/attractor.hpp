// What time integration finds, as a result and the planner hold it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "continuation/fingerprint.hpp"
#include "orbit/mesh/outputs.hpp"
#include "simulation/motions/motion.hpp"

namespace graze::study {

/// A part of a branch from one special point or end to the next, whose orbits are stable. The
/// varied parameter is monotonic along it.
struct StableArc {
  int curve = 0;  ///< Within its finding.
  double low = 0;
  double high = 0;
  std::array<double, 2> traces = {};  ///< The sums of the multipliers at those ends.
};

/// By which an arc is known again in another pass along its branch.
struct Witness {
  orbit::Span span;
  StableArc arc;
  std::array<continuation::Fingerprint, 2> ends;  ///< Empty where the branch ends early.
};

/// The key of a study that would trace a motion, or that none can as it has `chatter`. Results
/// store these numbers.
enum class TracingKey : std::uint8_t { none, switch_depth, period_multiple, angles, chatter };
inline constexpr std::array<std::string_view, 5> kTracingKeyNames = {
    "none", "switch_depth", "period_multiple", "angles", "chatter"};

/// A row of the table `attractors`.
struct Attractor {
  simulation::MotionKind kind = simulation::MotionKind::periodic;
  std::vector<double> parameters;  ///< All the model's.
  int periods = -1;
  std::vector<int> turns;  ///< As in simulation::Motion.
  orbit::Outputs outputs;
  int starts = 0;  ///< At this place.
  double share = 0;
  double lyapunov = 0;
  TracingKey key = TracingKey::none;
  bool promised = false;  ///< The study asks for it to be on a curve.
  std::optional<Witness> witness;
  std::int64_t curve = -1;  ///< A row of the result, known only when that is assembled.
};

/// The search of one section.
struct SearchReport {
  int places = 0;
  int starts = 0;
  int unsettled = 0;
  int lawless = 0;
  std::vector<Attractor> attractors;  ///< In order of place.
};

/// A stable orbit on a branch that a search has added, from which a neighbouring section may find
/// that branch too.
struct Lead {
  int slot = 0;
  double value = 0;  ///< Of the varied parameter.
  simulation::State state;
};

/// The fates of the cells of a study's plane, or of some of them.
struct BasinMap {
  std::vector<double> parameters;
  std::vector<simulation::Motion> motions;
  std::vector<orbit::Outputs> outputs;  ///< For each motion.
  std::vector<std::int32_t>
      cells;  ///< A motion's index, or another fate of simulation/motions/survey.hpp.
};

}  // namespace graze::study
