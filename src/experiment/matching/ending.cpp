#include "experiment/matching/ending.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "experiment/matching/projection.hpp"
#include "study/ranges.hpp"

namespace graze::experiment {
namespace {

using Point = Space::Point;

/// Several branches at an edge of the window are likely to meet in a fold beyond it.
bool folds_beyond(const Section& section, double edge) {
  int count = 0;
  for (const continuation::Curve& curve : section.curves) {
    if (curve.size() == 0) continue;
    for (const double end : {curve.coordinates.front(), curve.coordinates.back()})
      count += static_cast<int>(std::abs(end - edge) <= 1e-9 * std::abs(edge));
  }
  return count > 1;
}

}  // namespace

Ending find_ending(const SectionTracer& tracer, const Observations& observed, const Query& query,
                   const Jump& jump) {
  const Measurement& before = observed.points[jump.before];
  const Measurement& after = observed.points[jump.after];
  const Space& space = observed.space;
  const int side = after.varied > before.varied ? 1 : 0;
  std::vector<double> settings = before.settings;
  std::ranges::transform(settings, after.settings, settings.begin(),
                         [](double a, double b) { return (a + b) / 2; });

  continuation::Engine engine(*tracer.study().model);
  study::Window window = tracer.study().vary;
  tracer.widen(window, before.varied);
  tracer.widen(window, after.varied);
  const auto trace = [&](const std::vector<double>& parameters) {
    return tracer.trace(engine, observed.apparatus->with_settings(parameters, settings), window,
                        {&jump.before, 1}, query.search);
  };
  std::shared_ptr<const Section> section = trace(query.parameters);
  if (double& edge = side == 1 ? window.high : window.low; folds_beyond(*section, edge)) {
    const continuation::Range wide = study::with_margins(engine.model(), window);
    const double narrow = std::exchange(edge, side == 1 ? wide.search_high : wide.search_low);
    if (const auto wider = trace(query.parameters); !wider->curves.empty()) {
      section = wider;
    } else {
      edge = narrow;
    }
  }
  const Arc* arc = section->nearest_arc(space, space.place(before), side);
  if (arc == nullptr) return {};
  const Arc::End& end = arc->ends.at(side);

  // At a fold the parameter is stationary along the branch, so any orbit beside it gives the fold's
  // slope. Any other point has to be located again.
  const continuation::Range vary = study::with_margins(engine.model(), window);
  const auto moved = [&](const std::vector<double>& parameters) -> std::optional<double> {
    if (end.kind == continuation::PointKind::fold) {
      const auto found =
          continuation::nearby_orbit(engine, vary, section->curves[arc->curve].orbits[end.point],
                                     observed.apparatus->with_settings(parameters, settings));
      if (found) return found->orbit.parameters[vary.parameter];
    }
    const std::shared_ptr<const Section> other = trace(parameters);
    const Arc* same = other->nearest_arc(space, space.place(before), side);
    return same != nullptr ? std::optional(same->ends.at(side).varied) : std::nullopt;
  };
  const double base =
      query.free.empty() ? end.varied : moved(query.parameters).value_or(end.varied);
  const auto change = [&](const std::vector<double>& parameters) -> std::optional<Point> {
    const std::optional<double> varied = moved(parameters);
    if (!varied) return std::nullopt;
    return Point{space.weights[0] * (*varied - base)};
  };
  Ending ending{end.kind, end.varied};
  for (std::size_t k = 0; k < query.free.size(); ++k)
    ending.slopes.push_back(slope_of(change, query, k).value_or(Point{0.0})[0] / space.weights[0]);
  return ending;
}

}  // namespace graze::experiment
