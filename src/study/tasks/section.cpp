#include "study/tasks/section.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <random>

#include "continuation/newton/domain.hpp"
#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/systems/test_functions.hpp"

#include "orbit/equations/natural_sizes.hpp"
#include "simulation/motions/transient.hpp"
#include "study/audit/integration.hpp"
#include "study/controls.hpp"
#include "study/curve_registry.hpp"
#include "study/ranges.hpp"
#include "study/search/turning_back.hpp"
#include "study/tasks/recorder.hpp"

namespace graze::study {
namespace {

using continuation::CurvePoint;
using continuation::Path;
using simulation::States;

class Explorer {
 public:
  Explorer(continuation::Engine& engine, const Study& study, std::vector<double> parameters)
      : engine_(engine),
        study_(study),
        vary_(varied_range(study)),
        parameters_(std::move(parameters)),
        states_(static_cast<int>(study.model->states.size())),
        rest_(study.start.empty() ? std::vector<double>(states_) : study.start) {}

  // Returns whether either first orbit is stable.
  bool start_from_rest() {
    bool stable = false;
    for (const double edge : {vary_.low, vary_.high}) {
      parameters_[vary_.parameter] = edge;
      if (const auto orbit = orbit_from_an_equilibrium()) {
        trace(*orbit, {});
        stable = stable || is_traced_and_stable(*orbit);
      }
    }
    return stable;
  }

  std::vector<Path> take_paths() { return std::move(paths_); }

  void search() {
    engine_.outside_domain.reset();
    engine_.mesh_was_full = false;
    const bool rest_is_stable = start_from_rest();
    for (const double edge : {vary_.low, vary_.high}) {
      parameters_[vary_.parameter] = edge;
      if (!study_.start.empty()) {
        try_motions({study_.start}, study_.period_multiple, {});
      } else if (!rest_is_stable) {  // Then an experiment would settle elsewhere.
        try_motions(scattered_states(sizes(), kSearch.near_rest), 1, {});
      }
    }
    // Beyond a place where a branch could not go on, there may be more of it.
    if (has_blocked_end()) search_within_window(1, kSearch.beyond_early_end);
    // Subharmonic branches are mostly isolas, which touch neither end of the window.
    if (study_.period_multiple > 1)
      search_within_window(study_.period_multiple, kSearch.subharmonics);
    if (std::none_of(paths_.begin(), paths_.end(),
                     [](const Path& path) { return path.enters_windows(); })) {
      paths_.push_back(without_first_orbit());
    }
  }

  void follow(const Lead& lead, const std::vector<double>& places) {
    parameters_[vary_.parameter] = lead.value;
    try_motions({lead.state}, 1, places);
  }

  // Returns whether motions stay bounded there.
  bool search_at(double place, const std::vector<double>& places) {
    parameters_[vary_.parameter] = place;
    const auto try_rest = [&](const std::vector<double>& state) {
      if (const auto orbit = orbit_from_rest(engine_, vary_, parameters_, state))
        trace(*orbit, places);
    };
    try_rest(rest_);
    if (!study_.start.empty()) try_rest(std::vector<double>(states_));
    try_motions(scattered_states(sizes(), kSearch.for_missing_orbit), 1, places);
    // Other equilibria carry orbits of their own, which time integration misses if they are
    // unstable.
    for (const std::vector<double>& state : scattered_states(sizes(), kSearch.for_equilibria))
      try_rest(state);
    try_saddles(place, places);

    std::vector<double> bounds = sizes();
    const States far = scattered_states(bounds, kSearch.far_away);
    for (double& bound : bounds) bound *= kSearch.drawn_in;
    simulation::Integrator integrator = this->integrator();
    return simulation::draws_in(integrator, place, far, bounds);
  }

 private:
  // Newton's method finds no equilibrium from within a backlash, where nothing pushes back.
  std::optional<orbit::Orbit> orbit_from_an_equilibrium() {
    if (auto orbit = orbit_from_rest(engine_, vary_, parameters_, rest_)) return orbit;
    for (const std::vector<double>& state : scattered_states(sizes(), kSearch.for_equilibria)) {
      if (auto orbit = orbit_from_rest(engine_, vary_, parameters_, state)) return orbit;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool rests_on_a_surface(const simulation::Flight& from_rest) const {
    std::vector<LayerScale> scales(study_.model->switches.size());
    measure_gaps(engine_.field(parameters_), parameters_, rest_, scales);
    return study_.model->is_exact(parameters_) && !from_rest.has_chattered &&
           from_rest.state == rest_ && std::ranges::count(scales, 0.0, &LayerScale::gap) > 0;
  }

  [[nodiscard]] Path without_first_orbit() const {
    using continuation::EndReason;
    std::string why = undefined_function(engine_);
    if (why.empty() && engine_.mesh_was_full) {
      return failed_path(*study_.model, continuation::CurveKind::branch, {vary_}, parameters_,
                         EndReason::mesh_limit);
    }
    simulation::Integrator integrator = this->integrator();
    const simulation::Flight flight =
        first_periods(integrator, parameters_[vary_.parameter], rest_);
    if (why.empty() && is_lawless(flight.trouble))
      why = "no first orbit was found. From rest, " + std::string(reason_for(flight.trouble));
    if (why.empty() && rests_on_a_surface(flight)) {
      why =
          "no first orbit was found, and the state of rest lies on a switching surface across "
          "which no force jumps. An orbit that stays there is outside the exact method: use a "
          "finite log10_p";
    }
    const bool chatters = why.empty() && flight.has_chattered;
    return failed_path(*study_.model, continuation::CurveKind::branch, {vary_}, parameters_,
                       chatters ? EndReason::chatter : EndReason::no_start, why);
  }

  // Time integration finds no saddle. One is born with a stable orbit as the forcing grows, or lies
  // between two of them, or is much like the larger at another phase.
  void try_saddles(double place, const std::vector<double>& places) {
    const auto try_guess = [&](const auto& guess) {
      if (const auto orbit = orbit_near(engine_, vary_, parameters_, guess)) trace(*orbit, places);
    };
    // What is found on the way joins the known orbits, at their end.
    for (std::size_t k = 0; k < kSearch.orbits_for_saddles; ++k) {
      const std::vector<orbit::Orbit> known = orbits_at(place);
      if (k >= known.size()) return;
      const orbit::Orbit& a = known[k];
      if (const auto orbit = orbit_born_with(engine_, vary_, a)) trace(*orbit, places);
      for (const double quarters : {1, 2, 3}) {
        try_guess(
            [&](double phase) { return state_at(a, phase + quarters * std::numbers::pi / 2); });
        for (const orbit::Orbit& b : std::span(known).first(k)) {
          try_guess([&](double phase) {
            std::vector<double> x = state_at(a, phase);
            const std::vector<double> y = state_at(b, phase);
            for (int c = 0; c < states_; ++c) x[c] = std::lerp(x[c], y[c], quarters / 4);
            return x;
          });
        }
      }
    }
  }

  // Those of one period that do not turn.
  [[nodiscard]] std::vector<orbit::Orbit> orbits_at(double place) const {
    std::vector<orbit::Orbit> known;
    for (const Path& path : paths_) {
      if (path.span.periods > 1 || !path.span.turns.empty()) continue;
      for (const CurvePoint& point : path.points) {
        if (point.located && point.coordinates[0] == place) known.push_back(point.orbit.value());
      }
    }
    return known;
  }

  [[nodiscard]] const CurvePoint* find(const orbit::Orbit& orbit) const {
    const auto print = continuation::fingerprint_of(*study_.model, orbit, {vary_});
    for (const Path& path : paths_) {
      for (const CurvePoint& curve_point : path.points) {
        if (curve_point.located && path.span.is_like(orbit.mesh.span) &&
            is_same_point(print, curve_point.fingerprint))
          return &curve_point;
      }
    }
    return nullptr;
  }

  // `marks` are the values of the varied parameter at which later orbits may be found.
  void trace(orbit::Orbit seed, const std::vector<double>& marks) {
    if (!turn_back(*study_.model, rest_, seed)) return;
    if (find(seed) != nullptr) return;
    if (auto path = trace_branch(engine_, vary_, seed, marks)) paths_.push_back(std::move(*path));
  }

  void try_motions(const States& states, int periods, const std::vector<double>& marks) {
    simulation::Integrator integrator = this->integrator();
    for (orbit::Orbit& motion : settled_motions(integrator, parameters_[vary_.parameter], states,
                                                periods, engine_.settings.degree)) {
      const auto orbit = orbit_from_samples(engine_, vary_, std::move(motion));
      if (orbit && (marks.empty() || periods == 1 || orbit->mesh.span.periods > 1))
        trace(*orbit, marks);
    }
  }

  [[nodiscard]] simulation::Integrator integrator() const {
    return engine_.integrator(parameters_, vary_.parameter,
                              engine_.state_space(parameters_, rest_));
  }

  [[nodiscard]] bool is_traced_and_stable(const orbit::Orbit& orbit) const {
    const CurvePoint* curve_point = find(orbit);
    return curve_point != nullptr && continuation::unstable_count(curve_point->multipliers) == 0;
  }

  [[nodiscard]] bool has_blocked_end() const {
    const auto is_blocked = [](const continuation::CurveEnd& end) {
      return !end.message.empty() && end.reason != continuation::EndReason::step_limit;
    };
    return std::any_of(paths_.begin(), paths_.end(), [&](const Path& path) {
      return is_blocked(path.ends[0]) || is_blocked(path.ends[1]);
    });
  }

  // About rest, evenly on a logarithmic scale.
  States scattered_states(const std::vector<double>& sizes, const Scatter& scatter) {
    const auto [least, most, count, gaps] = scatter;
    States states;
    for (int k = 0; k < count; ++k) {
      states.push_back(simulation::scattered(random_, rest_, sizes,
                                             least * std::pow(most / least, k / (count - 1.0))));
    }
    return states;
  }

  // Of each state: on the largest orbit so far, or where the equations become nonlinear if that is
  // more.
  [[nodiscard]] std::vector<double> sizes() const {
    const orbit::NaturalSizes natural(engine_.plain_equations(parameters_), parameters_, rest_);
    std::vector<double> sizes = natural.nonlinear();
    for (int c = 0; c < states_; ++c) sizes[c] = std::max(sizes[c], std::abs(rest_[c]));
    for (const Path& path : paths_) {
      for (const CurvePoint& curve_point : path.points) {
        for (int c = 0; c < states_ && curve_point.located; ++c) {
          sizes[c] = std::max(sizes[c], curve_point.fingerprint.features[3 * c]);
        }
      }
    }
    natural.complete(sizes);
    return sizes;
  }

  void search_within_window(int periods, const Scatter& scatter) {
    const std::vector<double> sizes = this->sizes();
    std::vector<double> places;
    for (int k = 0; k <= scatter.gaps; ++k)
      places.push_back(std::lerp(vary_.low, vary_.high, 1.0 * k / scatter.gaps));
    for (const double place : places) {
      parameters_[vary_.parameter] = place;
      try_motions(scattered_states(sizes, scatter), periods, places);
    }
  }

  continuation::Engine& engine_;
  const Study& study_;
  continuation::Range vary_;
  std::vector<double> parameters_;
  int states_;
  std::vector<double> rest_;
  std::vector<Path> paths_;
  std::mt19937 random_;  // NOLINT(cert-msc32-c): a task must give the same outcome every time
};

}  // namespace

std::vector<Path> explore_section(continuation::Engine& engine, const Study& study,
                                  const std::vector<double>& parameters) {
  Explorer explorer(engine, study, parameters);
  explorer.search();
  return explorer.take_paths();
}

std::vector<Path> branches_from_rest(continuation::Engine& engine, const Study& study,
                                     const std::vector<double>& parameters) {
  Explorer explorer(engine, study, parameters);
  explorer.start_from_rest();
  return explorer.take_paths();
}

Search search_section(continuation::Engine& engine, const Study& study,
                      const std::vector<double>& parameters, const std::vector<double>& places,
                      const std::vector<Lead>& leads) {
  Explorer explorer(engine, study, parameters);
  for (const Lead& lead : leads) explorer.follow(lead, places);
  Search found;
  for (const double place : places) {
    if (explorer.search_at(place, places)) found.bounded.push_back(place);
  }
  found.paths = explorer.take_paths();
  return found;
}

std::vector<continuation::Curve> trace_section(continuation::Engine& engine, const Study& study,
                                               const std::vector<double>& parameters) {
  engine.settings = settings_of(study);
  const Task task;
  Recorder recorder(engine, study, task);
  for (Path& path : explore_section(engine, study, parameters))
    recorder.add_branch(std::move(path), {}, 0);
  Outcome outcome = recorder.finish();
  std::vector<RegisteredCurve> registry;
  for (int k = 0; k < std::ssize(outcome.findings); ++k)
    register_curve(registry, {{}, k, std::move(outcome.digest.summaries[k])});
  std::vector<continuation::Curve> curves;
  for (const RegisteredCurve& entry : registry) {
    for (auto& curve : outcome.findings[entry.finding].curves) curves.push_back(std::move(curve));
  }
  return curves;
}

}  // namespace graze::study
