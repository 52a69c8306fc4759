#pragma once

#include <vector>

#include "continuation/events/path.hpp"
#include "study/attractor.hpp"
#include "study/study.hpp"

namespace graze::study {

/// The branches through the orbits that grow from rest at the two ends of the study's window.
std::vector<continuation::Path> branches_from_rest(continuation::Engine& engine, const Study& study,
                                                   const std::vector<double>& parameters);

/// The branches at these parameter values that can be reached from the ends of the study's window,
/// from its initial state and, if it asks for them, from subharmonic motions. They run beyond the
/// window, and there may overlap. Where none was found, there is one without points.
std::vector<continuation::Path> explore_section(continuation::Engine& engine, const Study& study,
                                                const std::vector<double>& parameters);

struct Search {
  std::vector<continuation::Path> paths;
  std::vector<double> bounded;  ///< The places at which motions from far away were drawn in.
};

/// Looks harder for orbits of one period, stable or not, at these values of the varied parameter.
/// It starts from the branches of the `leads` too.
Search search_section(continuation::Engine& engine, const Study& study,
                      const std::vector<double>& parameters, const std::vector<double>& places,
                      const std::vector<Lead>& leads);

/// The branches of `explore_section` within the window, each once. It sets the engine's settings to
/// the study's.
std::vector<continuation::Curve> trace_section(continuation::Engine& engine, const Study& study,
                                               const std::vector<double>& parameters);

}  // namespace graze::study
