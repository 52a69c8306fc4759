#include "study/search/census.hpp"

#include "model/symmetry.hpp"
#include "simulation/motions/sampling.hpp"
#include "study/search/kinship.hpp"

namespace graze::study {

using simulation::Motion;
using simulation::MotionKind;

MotionKind kind_in(const model::Model& model, const Motion& motion) {
  return turns_undeclared(model, motion) ? MotionKind::unbounded : motion.kind;
}

void add_place(SearchReport& report, simulation::Integrator& integrator, orbit::Meter& meter,
               const Atlas& atlas, const simulation::Place& place, const std::vector<int>& fates) {
  const model::Model& model = integrator.model();
  const bool mirrored = model.odd_symmetry || model::has_point_symmetry(model);
  const int starts = static_cast<int>(fates.size());
  ++report.places;
  report.starts += starts;
  report.unsettled += static_cast<int>(std::ranges::count(fates, simulation::kUnsettled));
  report.lawless += static_cast<int>(std::ranges::count(fates, simulation::kLawless));

  std::vector<const Motion*> shown;
  std::vector<Attractor> rows;
  std::vector<std::int64_t> counts;
  for (int k = 0; k < std::ssize(place.motions); ++k) {
    const Motion& motion = place.motions[k];
    const bool runs_off = turns_undeclared(model, motion);
    const auto row =
        std::ranges::find_if(
            shown,
            [&](const Motion* other) {
              return runs_off
                         ? turns_undeclared(model, *other)
                         : is_same_motion(*other, motion, integrator.space()) ||
                               (mirrored && is_mirror_image(*other, motion, integrator.space()));
            }) -
        shown.begin();
    if (row == std::ssize(shown)) {
      shown.push_back(&motion);
      counts.push_back(0);
      Attractor& added = rows.emplace_back();
      added.kind = kind_in(model, motion);
      added.parameters = integrator.parameters_at(place.value);
      added.starts = starts;
      added.outputs.assign(meter.count(), NAN);
      added.lyapunov = NAN;
      if (runs_off) {
        added.key = TracingKey::angles;
      } else {
        added.periods = motion.periods;
        added.turns = motion.turns;
        added.outputs = outputs_of(integrator, meter, place.value, motion);
        added.lyapunov = motion.lyapunov;
        atlas.explain(place.value, motion, added);
      }
    }
    counts[row] += std::ranges::count(fates, k);
  }
  for (std::size_t row = 0; row < rows.size(); ++row)
    rows[row].share = static_cast<double>(counts[row]) / starts;
  std::ranges::stable_sort(rows, {}, [](const Attractor& row) {
    return row.kind == MotionKind::unbounded ? -model::kInfinity : -row.outputs[orbit::kAmplitude];
  });
  std::ranges::move(rows, std::back_inserter(report.attractors));
}

simulation::Integrator integrator_for(continuation::Engine& engine, const Study& study,
                                      std::vector<double> parameters) {
  // No simple share, at which a term might happen to vanish.
  parameters[study.vary.parameter] =
      std::lerp(study.vary.low, study.vary.high, std::numbers::inv_pi);
  simulation::StateSpace space = engine.state_space(parameters, study.start);
  space.find_angles(*study.model, parameters);
  return engine.integrator(parameters, study.vary.parameter, std::move(space));
}

}  // namespace graze::study
