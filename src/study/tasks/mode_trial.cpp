#include "study/tasks/mode_trial.hpp"

#include <algorithm>
#include <cmath>

#include "continuation/events/reduction_error.hpp"
#include "continuation/systems/catalogue.hpp"
#include "study/controls.hpp"
#include "study/ranges.hpp"
#include "study/tasks/section.hpp"

namespace graze::study {
namespace {

// The first section and the last, or else those at the ends of the loci's range.
std::vector<std::vector<double>> outermost_sections(const Study& study) {
  std::vector<std::vector<double>> ends = {study.section_parameters(0),
                                           study.section_parameters(study.section_count() - 1)};
  if (study.loci) {
    ends[0][study.loci->parameter] = study.loci->low;
    ends[1][study.loci->parameter] = study.loci->high;
  }
  ends[0][study.vary.parameter] = ends[1][study.vary.parameter] = study.vary.low;
  if (ends[0] == ends[1]) ends.pop_back();
  return ends;
}

void judge_modes_on(continuation::Engine& engine, const continuation::Path& path,
                    ModeTrial& trial) {
  const continuation::Range& vary = path.ranges[0];
  for (const continuation::CurvePoint& point : path.points) {
    if (!point.located || !path.contains(point)) continue;
    if (point.special) {
      const double size = std::max(std::abs(point.coordinates[0]), vary.high - vary.low);
      trial.error = std::max(trial.error, point.reduction_error / size * kModes.doubtful /
                                              doubtful_reduction(*point.special));
      ++trial.points;
      continue;
    }
    const orbit::Orbit orbit =
        continuation::with_hidden_parameters(engine.model(), point.orbit.value());
    continuation::CurveSolver solver = branch_solver(engine, vary, orbit);
    trial.error = std::max(trial.error, amplitude_error(solver, orbit));
  }
}

}  // namespace

bool ModeTrial::wants_more() const {
  const double next = kModes.cost_of_doubling * cost;
  return (error > kModes.settled && next < kModes.cheap) ||
         (error > kModes.doubtful && next < kModes.costly);
}

ModeTrial try_modes(std::span<const Study> studies) {
  std::vector<std::pair<const Study*, std::vector<double>>> sections;
  for (const Study& study : studies) {
    for (std::vector<double>& parameters : outermost_sections(study))
      sections.emplace_back(&study, std::move(parameters));
  }
  const model::Model& model = *studies[0].model;
  const double cost_of_work = std::pow(model.states.size(), 2);
  const std::size_t count = std::min(sections.size(), kModes.sections);
  continuation::Engine engine(model);
  ModeTrial trial;
  for (std::size_t k = 0; k < count; ++k) {
    const auto& [study, parameters] =
        sections[k * (sections.size() - 1) / std::max<std::size_t>(count - 1, 1)];
    engine.settings = settings_of(*study);
    engine.settings.tolerance = std::max(study->tolerance, kModes.tolerance);
    engine.settings.keep_orbits = false;
    engine.settings.most_work = engine.work + kModes.costly / cost_of_work;
    for (const continuation::Path& path : branches_from_rest(engine, *study, parameters))
      judge_modes_on(engine, path, trial);
  }
  trial.cost = engine.work * cost_of_work / static_cast<double>(count);
  return trial;
}

double highest_frequency(std::span<const Study> studies) {
  double highest = 0;
  for (const Study& study : studies) {
    for (std::vector<double>& parameters : outermost_sections(study)) {
      for (const double edge : {study.vary.low, study.vary.high}) {
        parameters[study.vary.parameter] = edge;
        highest = std::max(highest, simulation::frequency_at(*study.model, parameters));
      }
    }
  }
  return kModes.harmonics * highest;
}

double doubtful_reduction(continuation::PointKind kind) {
  return kModes.doubtful * (changes_events(kind) ? kModes.for_grazing : 1);
}

}  // namespace graze::study
