#include "study/search/atlas.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/start/guesses.hpp"
#include "continuation/start/side_branches.hpp"
#include "continuation/systems/catalogue.hpp"
#include "continuation/systems/test_functions.hpp"
#include "model/symmetry.hpp"
#include "simulation/motions/sampling.hpp"
#include "study/arcs.hpp"
#include "study/ranges.hpp"
#include "study/search/kinship.hpp"
#include "study/search/turning_back.hpp"

namespace graze::study {
namespace {

using continuation::Path;
using simulation::Motion;
using simulation::State;

State negated(State state) {
  for (double& value : state) value = -value;
  return state;
}

// From `point` to the chord between two states, over the distance that is allowed.
double misfit(const simulation::StateSpace& space, const std::vector<double>& scales,
              const State& point, const State& a, const State& b, double parameter_step) {
  double offset_squared = 0;
  double chord_squared = 0;
  double product = 0;
  for (int c = 0; c < space.states(); ++c) {
    const double offset = space.difference(c, point[c], a[c]) / scales[c];
    const double chord = space.difference(c, b[c], a[c]) / scales[c];
    offset_squared += offset * offset;
    chord_squared += chord * chord;
    product += offset * chord;
  }
  return continuation::distance_to_segment(offset_squared, product, chord_squared) /
         (kAttractors.chord_reach * std::hypot(std::sqrt(chord_squared), parameter_step) +
          kAttractors.on_arc);
}

}  // namespace

Atlas::Atlas(continuation::Engine& engine, const Study& study, simulation::Integrator& integrator,
             const Listed& listed)
    : engine_(engine),
      study_(study),
      integrator_(integrator),
      listed_(listed),
      vary_(varied_range(study)),
      point_symmetry_(model::has_point_symmetry(*study.model)) {}

continuation::Range Atlas::range_for(int periods) const {
  return varied_range(study_, periods == 1 ? kSearch.margin : kAttractors.margin);
}

bool Atlas::is_asked_for(const Motion& motion) const {
  return study_.all_periods ? motion.periods <= kAttractors.most_periods
                            : study_.period_multiple % motion.periods == 0;
}

// The side branches of a kept branch are listed later.
bool Atlas::may_be_listed(double value, const Motion& motion) const {
  if (study_.switch_depth > 0 && !kept_.empty() && std::has_single_bit(unsigned(motion.periods)) &&
      motion.periods <= 1 << study_.switch_depth)
    return true;
  return std::ranges::any_of(listed_, [&](const CurveSummary* finding) {
    return finding->span.periods == motion.periods &&
           std::ranges::any_of(finding->arcs, [&](const StableArc& arc) {
             return value >= arc.low && value <= arc.high;
           });
  });
}

const Atlas::TracedArc* Atlas::arc_with(double value, const Motion& motion) const {
  if (!motion.is_stable_orbit) return nullptr;
  const simulation::StateSpace& space = integrator_.space();
  const std::vector<double> scales = space.scales(motion.extent);
  const double width = vary_.high - vary_.low;
  const double near = continuation::kIdentity.same_point * width;
  const TracedArc* nearest = nullptr;
  double least = 1;
  for (const TracedArc& arc : arcs_) {
    if (arc.witness.span.periods != motion.periods) continue;
    for (std::size_t k = 1; k < arc.samples.size(); ++k) {
      const Sample& a = arc.samples[k - 1];
      const Sample& b = arc.samples[k];
      if (value < a.value - near || value > b.value + near) continue;
      for (std::size_t image = 0; image < a.states.size(); ++image) {
        for (const State& point : motion.points) {
          const double off = misfit(space, scales, point, a.states[image], b.states[image],
                                    (b.value - a.value) / width);
          if (off < least) std::tie(least, nearest) = std::pair(off, &arc);
        }
      }
    }
  }
  return nearest;
}

simulation::States Atlas::states_at(double value) const {
  simulation::States states;
  for (const TracedArc& arc : arcs_) {
    for (std::size_t k = 1; k < arc.samples.size() && arc.witness.span.periods == 1; ++k) {
      const Sample& a = arc.samples[k - 1];
      const Sample& b = arc.samples[k];
      if (value < a.value || value >= b.value) continue;
      const double share = (value - a.value) / (b.value - a.value);
      for (std::size_t image = 0; image < a.states.size(); ++image) {
        State& state = states.emplace_back(a.states[image]);
        for (int c = 0; c < std::ssize(state); ++c)
          state[c] += share * integrator_.space().difference(c, b.states[image][c], state[c]);
      }
    }
  }
  return states;
}

bool Atlas::is_in_result(const TracedArc& arc, double value) const {
  const auto has_it = [&](const CurveSummary& finding) {
    return curve_with(arc.witness, value, finding, study_.vary).has_value();
  };
  return branches_[arc.branch].kept || std::ranges::any_of(kept_, has_it) ||
         std::ranges::any_of(listed_,
                             [&](const CurveSummary* finding) { return has_it(*finding); });
}

bool Atlas::has(double value, const Motion& motion) const {
  const TracedArc* arc = arc_with(value, motion);
  return arc != nullptr && is_in_result(*arc, value);
}

void Atlas::add_arcs(const Path& piece, int branch) {
  const model::Model& model = *study_.model;
  for (const auto& [ends, low, high] : stable_arcs(to_curve(model, piece, false), 0)) {
    TracedArc& arc = arcs_.emplace_back();
    arc.branch = branch;
    arc.witness = {
        piece.span, ends, {piece.points[low].fingerprint, piece.points[high].fingerprint}};
    for (int k = 0; k <= std::abs(high - low); ++k) {
      const continuation::CurvePoint* point = &piece.points[low < high ? low + k : low - k];
      Sample& sample = arc.samples.emplace_back(Sample{point->coordinates[0], {point->states[0]}});
      if (model.odd_symmetry) sample.states.push_back(negated(point->states[1]));
      if (point_symmetry_) sample.states.push_back(negated(point->states[0]));
      if (point_symmetry_ && model.odd_symmetry) sample.states.push_back(point->states[1]);
    }
  }
}

void Atlas::add_branch(std::function<std::vector<Path>()> trace) {
  engine_.settings.keep_states = true;
  std::vector<Path> paths = trace();
  engine_.settings.keep_states = false;
  for (const Path& path : paths) {
    for (const Path& piece : pieces_within_windows(path))
      add_arcs(piece, static_cast<int>(branches_.size()));
  }
  branches_.push_back({{std::move(paths), std::move(trace)}});
}

void Atlas::keep(int branch) {
  branches_[branch].kept = true;
  CurveSummary& summary = kept_.emplace_back();
  summary.span = branches_[branch].found.paths.at(0).span;
  for (const TracedArc& own : arcs_) {
    if (own.branch == branch) summary.arcs.push_back(own.witness.arc);
  }
}

bool Atlas::has_junction_at(const continuation::CurvePoint& fork) const {
  return std::ranges::any_of(branches_, [&](const Branch& branch) {
    return std::ranges::any_of(branch.found.paths, [&](const Path& path) {
      return std::ranges::any_of(path.points, [&](const continuation::CurvePoint& point) {
        return &point != &fork && path.is_junction(point) &&
               continuation::is_same_point({point.fingerprint.coordinates, {}},
                                           {fork.fingerprint.coordinates, {}});
      });
    });
  });
}

void Atlas::add_side_branches(double most_work) {
  using continuation::PointKind;
  const auto is_wide = [&](const TracedArc& arc) {
    return arc.witness.arc.high - arc.witness.arc.low >
           kAttractors.narrowest_side_arc * (vary_.high - vary_.low);
  };
  for (int parent = 0; parent < std::ssize(branches_); ++parent) {
    if (std::exchange(branches_[parent].switched, true) ||
        std::ranges::none_of(
            arcs_, [&](const TracedArc& arc) { return arc.branch == parent && is_wide(arc); }))
      continue;
    for (const Path& path : branches_[parent].found.paths) {
      for (const continuation::CurvePoint& fork : path.points) {
        const bool doubles = fork.special == PointKind::period_doubling;
        const int periods = (doubles ? 2 : 1) * path.span.periods;
        const bool forks = (doubles || fork.special == PointKind::branch_point) &&
                           periods <= kAttractors.most_periods;
        if (!forks || !path.contains(fork) || path.is_junction(fork) || side_work_ > most_work ||
            has_junction_at(fork))
          continue;
        const std::size_t first = arcs_.size();
        side_work_ -= engine_.work;
        add_branch([&engine = engine_, vary = range_for(periods), kind = *fork.special,
                    orbit = fork.orbit.value()] {
          return trace_side_branches(engine, vary, kind, orbit);
        });
        side_work_ += engine_.work;
        if (std::any_of(arcs_.begin() + first, arcs_.end(), [&](const TracedArc& arc) {
              return is_wide(arc) && !is_in_result(arc, arc.witness.arc.low);
            }))
          keep(arcs_.back().branch);
      }
    }
  }
}

void Atlas::trace(double value, const Motion& motion) {
  auto& failures = failures_[motion.periods];
  if (std::ranges::count_if(failures, [&](const simulation::Extent& failure) {
        return integrator_.space().distance(motion.extent, failure) < simulation::kSettling.alike;
      }) >= kAttractors.failures)
    return;
  std::optional<orbit::Orbit> seed =
      sampled_orbit(integrator_, value, motion.points[0], motion.periods, engine_.settings.degree);
  if (seed) seed = orbit_from_samples(engine_, vary_, std::move(*seed));
  if (seed && turn_back(*study_.model, integrator_.space().rest, *seed)) {
    add_branch([&engine = engine_, vary = range_for(motion.periods), orbit = std::move(*seed)] {
      std::vector<Path> paths;
      if (auto path = trace_branch(engine, vary, orbit)) paths.push_back(std::move(*path));
      return paths;
    });
  }
  if (arc_with(value, motion) == nullptr) failures.push_back(motion.extent);
}

void Atlas::centre(double value, Motion& motion) {
  const model::Model& model = *study_.model;
  const std::vector<double> parameters = integrator_.parameters_at(value);
  orbit::Equations& equations = engine_.plain_equations(parameters);
  if (motion.periods < 1 || motion.chatters || !equations.has_modes() ||
      equations.free_offsets().empty())
    return;
  std::optional<orbit::Orbit> member =
      sampled_orbit(integrator_, value, motion.points[0], motion.periods, engine_.settings.degree);
  if (!member || !may_leave_an_offset_free(engine_, vary_, *member)) return;
  member = orbit_from_samples(engine_, vary_, std::move(*member));
  if (!member) return;
  const orbit::Orbit whole = continuation::with_hidden_parameters(model, *member);
  const orbit::Multipliers others = branch_solver(engine_, vary_, whole).multipliers_at(whole);
  if (others.size() == model.states.size() || continuation::unstable_count(others) > 0) return;

  motion.periods = member->mesh.span.periods;
  motion.points.clear();
  for (int k = 0; k < motion.periods; ++k)
    motion.points.push_back(state_at(*member, k * simulation::kTurn));
  simulation::Flight flight{
      .value = value, .state = motion.points[0], .stop = motion.periods * simulation::kTurn};
  integrator_.fly(flight, simulation::kSettling.fine_tolerance, [] { return false; });
  motion.extent = flight.extent;
  motion.lyapunov = 0;
  motion.is_stable_orbit = true;
}

void Atlas::add(double value, const Motion& motion) {
  if (!motion.is_stable_orbit || motion.chatters || turns_undeclared(*study_.model, motion)) return;
  const bool asked_for = is_asked_for(motion);
  if (arc_with(value, motion) == nullptr && (asked_for || may_be_listed(value, motion)))
    trace(value, motion);
  const TracedArc* arc = arc_with(value, motion);
  if (arc == nullptr || !asked_for || is_in_result(*arc, value)) return;

  Branch& branch = branches_[arc->branch];
  if (!branch.left_to_follow) {
    branch.left_to_follow = motion.periods == 1 && !study_.all_periods &&
                            is_left_to_follow(engine_, study_, branch.found.paths.at(0), listed_);
  }
  if (!*branch.left_to_follow) keep(arc->branch);
}

// Branches stop short of orbits with so long a run of ever shorter flights.
bool Atlas::nears_chatter(double value, const Motion& motion) const {
  const auto sampled = study_.model->has_barriers()
                           ? sampled_orbit(integrator_, value, motion.points[0], motion.periods,
                                           engine_.settings.degree)
                           : std::nullopt;
  const int count = sampled ? static_cast<int>(sampled->starts.size()) : 0;
  const auto length = [&](int k) { return segment_end(*sampled, k) - sampled->starts[k]; };
  for (int k = 1, run = 0; k < 2 * count; ++k) {
    const int own = k % count;
    const int before = (k - 1) % count;
    const orbit::SegmentEvent event = sampled->mesh.segments[own].event;
    const bool goes_on = study_.model->switches[event.surface].is_wall() &&
                         event == sampled->mesh.segments[before].event &&
                         length(own) < length(before);
    run = goes_on ? run + 1 : 0;
    if (run + 1 >= continuation::kTransition.chatter_impacts) return true;
  }
  return false;
}

void Atlas::explain(double value, const Motion& motion, Attractor& row) const {
  if (!motion.is_stable_orbit) return;
  const TracedArc* arc = arc_with(value, motion);
  if (arc != nullptr) row.witness = arc->witness;
  if (arc == nullptr && (motion.chatters || nears_chatter(value, motion))) {
    row.key = TracingKey::chatter;
  } else if (arc != nullptr && branches_[arc->branch].left_to_follow.value_or(false)) {
    row.key = TracingKey::switch_depth;
  } else if (is_asked_for(motion)) {
    row.promised = true;
  } else if (motion.periods <= kMostPeriodMultiple) {
    row.key = TracingKey::period_multiple;
  }
}

std::vector<StableArc> Atlas::arcs_in_result() const {
  std::vector<StableArc> all;
  for (const CurveSummary* finding : listed_)
    all.insert(all.end(), finding->arcs.begin(), finding->arcs.end());
  for (const CurveSummary& finding : kept_)
    all.insert(all.end(), finding.arcs.begin(), finding.arcs.end());
  return all;
}

std::vector<Lead> Atlas::leads() const {
  std::vector<Lead> leads;
  for (const TracedArc& arc : arcs_) {
    if (!branches_[arc.branch].kept || arc.witness.span.periods != 1) continue;
    const std::size_t last = arc.samples.size() - 1;
    for (const std::size_t k : {last / 8, last / 2, last - last / 8})
      leads.push_back({0, arc.samples[k].value, arc.samples[k].states[0]});
  }
  return leads;
}

std::vector<FoundBranch> Atlas::take_kept() {
  std::vector<FoundBranch> kept;
  for (Branch& branch : branches_) {
    if (branch.kept) kept.push_back(std::move(branch.found));
  }
  return kept;
}

}  // namespace graze::study
