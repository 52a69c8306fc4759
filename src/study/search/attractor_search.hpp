// The search of one section for stable motions, by time integration.
//
// A few places get many scattered starts, and their motions are tabled with the shares of those
// starts. Many more, the probes, get a start or two: scattered ones all over the window, and
// disturbed orbits beside each point where a stable arc ends. A probe that finds something new
// becomes a tabled place.
#pragma once

#include <vector>

#include "study/search/atlas.hpp"

namespace graze::study {

struct Catch {
  SearchReport report;
  std::vector<FoundBranch> branches;
  std::vector<Lead> leads;
};

/// `effort` is as in SearchEffort.
Catch search_for_attractors(continuation::Engine& engine, const Study& study,
                            const std::vector<double>& parameters, const Listed& listed,
                            double effort);

/// Only the branches that a neighbouring section's leads come to.
Catch follow_leads(continuation::Engine& engine, const Study& study,
                   const std::vector<double>& parameters, const Listed& listed,
                   const std::vector<Lead>& leads);

}  // namespace graze::study
