#include "study/tasks/outer_seeds.hpp"

#include <algorithm>

#include "continuation/start/locus.hpp"
#include "study/ranges.hpp"
#include "study/tasks/section.hpp"

namespace graze::study {

using continuation::Path;
using continuation::PointKind;
using continuation::Station;

std::vector<orbit::Orbit> leads_from_beyond(continuation::Engine& engine, const Study& study,
                                            const Window& loci, std::vector<double> parameters) {
  constexpr int kMostLoci = 8;
  const continuation::Range wider = with_margins(*study.model, loci, 2);
  const double edge = parameters[loci.parameter];
  const double beyond = edge == loci.low ? wider.search_low : wider.search_high;
  if (beyond == edge) return {};
  parameters[loci.parameter] = beyond;
  const std::vector<continuation::Range> ranges = {
      with_margins(*study.model, study.vary),
      {loci.parameter, std::min(edge, beyond), std::max(edge, beyond)}};

  std::vector<orbit::Orbit> leads;
  std::vector<Station> returned;  // Folds at which a locus has come back to the far section.
  int followed = 0;
  for (const Path& branch : branches_from_rest(engine, study, parameters)) {
    for (const Station& fold : branch.stations) {
      const auto is_it = [&](const Station& end) {
        return is_same_point(fold.fingerprint, end.fingerprint);
      };
      if (fold.special != PointKind::fold || std::any_of(returned.begin(), returned.end(), is_it))
        continue;
      if (followed++ == kMostLoci) return leads;
      const auto locus = trace_locus(engine, PointKind::fold, ranges, fold.orbit.value(), {});
      if (!locus || locus->stations.empty()) continue;
      for (const Station* end : {&locus->stations.front(), &locus->stations.back()}) {
        if (end->coordinates[1] == beyond) returned.push_back(*end);
        if (end->coordinates[1] == edge && locus->contains(*end))
          leads.push_back(end->orbit.value());
      }
    }
  }
  return leads;
}

}  // namespace graze::study
