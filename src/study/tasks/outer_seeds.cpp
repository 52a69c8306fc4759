#include "study/tasks/outer_seeds.hpp"

#include <algorithm>

#include "continuation/start/locus.hpp"
#include "study/controls.hpp"
#include "study/ranges.hpp"
#include "study/tasks/section.hpp"

namespace graze::study {

using continuation::CurvePoint;
using continuation::Path;
using continuation::PointKind;

std::vector<orbit::Orbit> seeds_from_beyond(continuation::Engine& engine, const Study& study,
                                            const Window& loci, std::vector<double> parameters) {
  const continuation::Range wider = with_margins(*study.model, loci, kSearch.outer_section);
  const double edge = parameters[loci.parameter];
  const double beyond = edge == loci.low ? wider.search_low : wider.search_high;
  if (beyond == edge) return {};
  parameters[loci.parameter] = beyond;
  // Nobody asked for these values, and the model may have a pole among them. The tolerance stays,
  // since a narrow tongue's edge cannot be started from a rough seed.
  engine.settings.most_work = engine.work + kSearch.outer_work;
  engine.settings.most_intervals = kSearch.outer_intervals;
  const std::vector<continuation::Range> ranges = {
      with_margins(*study.model, study.vary),
      {loci.parameter, std::min(edge, beyond), std::max(edge, beyond)}};

  std::vector<orbit::Orbit> seeds;
  std::vector<CurvePoint> returned;  // Folds at which a locus has come back to the far section.
  int followed = 0;
  for (const Path& branch : branches_from_rest(engine, study, parameters)) {
    for (const CurvePoint& fold : branch.points) {
      const auto is_it = [&](const CurvePoint& end) {
        return is_same_point(fold.fingerprint, end.fingerprint);
      };
      if (fold.special != PointKind::fold || std::any_of(returned.begin(), returned.end(), is_it))
        continue;
      if (followed++ == kSearch.outer_loci || engine.work > engine.settings.most_work) return seeds;
      const auto locus = trace_locus(engine, PointKind::fold, ranges, fold.orbit.value(), {});
      if (!locus || locus->points.empty()) continue;
      for (const CurvePoint* end : {&locus->points.front(), &locus->points.back()}) {
        if (end->coordinates[1] == beyond) returned.push_back(*end);
        if (end->coordinates[1] == edge && locus->contains(*end))
          seeds.push_back(end->orbit.value());
      }
    }
  }
  return seeds;
}

}  // namespace graze::study
