#include "study/tasks/mode_trial.hpp"

#include <fmt/format.h>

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

// Relative errors, of which a grazing point's counts less.
struct ModeErrors {
  double place = 0;
  continuation::OrbitErrors orbit = {};

  [[nodiscard]] double greatest() const {
    return std::max({place, orbit.amplitude, orbit.stability});
  }
};

ModeErrors errors_of_modes(continuation::Engine& engine, const continuation::Path& path,
                           const continuation::CurvePoint& point) {
  if (!point.located || !path.contains(point)) return {};
  if (point.special && point.special != continuation::PointKind::mark) {
    double size = 0;
    for (std::size_t k = 0; k < path.ranges.size(); ++k) {
      if (path.ranges[k].parameter < std::ssize(engine.model().parameters))
        size = std::max(
            {size, std::abs(point.coordinates[k]), path.ranges[k].high - path.ranges[k].low});
    }
    return {point.reduction_error / size /
            (changes_events(*point.special) ? kModes.for_grazing : 1)};
  }
  if (path.kind != continuation::CurveKind::branch || path.is_junction(point)) return {};
  const orbit::Orbit orbit =
      continuation::with_hidden_parameters(engine.model(), point.orbit.value());
  continuation::CurveSolver solver = branch_solver(engine, path.ranges[0], orbit);
  const bool at_edge =
      point.coordinates[0] == path.ranges[0].low || point.coordinates[0] == path.ranges[0].high;
  return {0, reduction_errors(solver, orbit, point.multipliers, at_edge)};
}

std::string effect_of_modes(const continuation::CurvePoint& point, const ModeErrors& errors) {
  if (errors.orbit.stability > kModes.doubtful) return "perhaps change the stability";
  if (errors.place == 0)
    return fmt::format("change the amplitude by up to {:.1f} %", 100 * errors.orbit.amplitude);
  return fmt::format("move the {} by up to {:.1e}", name(point.special.value()),
                     point.reduction_error);
}

}  // namespace

bool ModeTrial::wants_more() const {
  const double next = kModes.cost_of_doubling * cost;
  return (error > kModes.settled && next < kModes.cheap) ||
         (error > kModes.doubtful && next < kModes.costly);
}

ModeTrial try_modes(std::span<const Study> studies, const std::function<void()>& heartbeat) {
  std::vector<std::pair<const Study*, std::vector<double>>> sections;
  for (const Study& study : studies) {
    for (std::vector<double>& parameters : outermost_sections(study))
      sections.emplace_back(&study, std::move(parameters));
  }
  const model::Model& model = *studies[0].model;
  const auto states = static_cast<double>(model.states.size());
  const double cost_of_work = states * (states + kModes.linear_cost);
  const std::size_t count = std::min(sections.size(), kModes.sections);
  continuation::Engine engine(model);
  engine.heartbeat = heartbeat;
  ModeTrial trial;
  for (std::size_t k = 0; k < count; ++k) {
    const auto& [study, parameters] =
        sections[k * (sections.size() - 1) / std::max<std::size_t>(count - 1, 1)];
    engine.settings = settings_of(*study);

    engine.settings.keep_orbits = false;
    engine.settings.most_work = engine.work + kModes.costly / cost_of_work;
    std::vector<continuation::Path> paths = branches_from_rest(engine, *study, parameters);
    // A body that only its contacts hold, for one, has no rest to start from.
    if (std::ranges::none_of(paths, &continuation::Path::enters_windows))
      paths = explore_section(engine, *study, parameters);
    for (const continuation::Path& path : paths) {
      for (const continuation::CurvePoint& point : path.points)
        trial.error = std::max(trial.error, errors_of_modes(engine, path, point).greatest());
    }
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
  return highest;
}

std::optional<std::string> judge_modes(continuation::Engine& engine, const Study& study,
                                       continuation::Path& path) {
  if (!engine.model().finer) return std::nullopt;
  std::optional<std::string> doubt;
  double most = kModes.doubtful;
  for (continuation::CurvePoint& point : path.points) {
    const ModeErrors errors = errors_of_modes(engine, path, point);
    if (point.special == continuation::PointKind::mark)
      point.reduction_error = errors.orbit.amplitude * point.outputs[orbit::kAmplitude];
    // No `error` tells of the stability.
    const double error = study.modes_are_given ? errors.orbit.stability : errors.greatest();
    if (!(error > most)) continue;
    most = error;
    doubt =
        fmt::format("At {}, more of the structure's modes would {}. Ask for more under `modes`.",
                    describe_position(engine.model(), path.ranges, point.orbit.value().parameters),
                    effect_of_modes(point, errors));
  }
  return doubt;
}

}  // namespace graze::study
