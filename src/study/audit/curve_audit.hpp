// The audit of one finished curve. It reads the curve's rows and a few of its orbits, and nothing
// of how they were found, so it also catches faults that nobody has met yet.
#pragma once

#include <functional>
#include <span>

#include "continuation/curve.hpp"
#include "simulation/vector_field.hpp"
#include "study/curve_summary.hpp"
#include "study/study.hpp"

namespace graze::study {

/// Returns a sentence for each fault, and adds to `summary` what the audit of the whole section
/// and the search for attractors need. `index` is the curve's within its finding. `orbits` are
/// those at its ends, unless they are special points. `second` is the range of a locus's second
/// parameter.
std::vector<std::string> audit_curve(
    const Study& study, const Window& second, simulation::VectorField& field,
    const continuation::Curve& curve, int index, std::span<const orbit::Orbit> orbits,
    CurveSummary& summary, const std::function<void()>& heartbeat = [] {});

}  // namespace graze::study
