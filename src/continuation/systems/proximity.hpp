// How near a point is to a place where the curve changes abruptly, and how fast it is closing in.
// A step covers only part of that distance, so it cannot jump over a thin layer, where the small
// folds are, nor over a grazing point or the end of a side branch.
#pragma once

#include <optional>
#include <vector>

#include "continuation/newton/curve_solver.hpp"

namespace graze::continuation {

struct Proximity {
  enum class Kind : std::uint8_t {
    layer,      ///< An extremum's level, in a smoothed system.
    approach,   ///< The gap between an extremum and an exact surface that it does not reach.
    depth,      ///< How far an extremum lies beyond an exact surface.
    margin,     ///< One of Solution::margins, other than an arrival.
    arrival,    ///< The speed at which an orbit meets a surface.
    segment,    ///< A segment's length.
    asymmetry,  ///< The distance from an orbit that a span half as long can hold.
  };
  Kind kind = Kind::layer;
  int index = 0;    ///< Of the encounter, the margin or the segment.
  double size = 0;  ///< For an exact surface, relative to the level's range.
  double rate = 0;  ///< Of the size, along the tangent.
};

/// For an assessed point.
std::vector<Proximity> proximities(const CurveSolver& solver, const Solution& point);

/// The longest step along the tangent (`sense` 1) or against it (-1).
double longest_step(const std::vector<Proximity>& all, double sense, double step_scale);

/// The span half as long, from whose orbits those of `span` may branch.
std::optional<orbit::Span> parent_span(const model::Model& model, const orbit::Span& span);

/// For a point whose span has a parent. An isolated one has no rate.
Proximity asymmetry(const CurveSolver& solver, const Solution& point);

/// Whether a step of a smoothed system has taken an extremum from well on one side of a layer to
/// well on the other, which the rates at its ends did not foretell.
bool skips_a_layer(const Solution& from, const std::vector<Proximity>& near_from,
                   const Solution& to, const std::vector<Proximity>& near_to);

/// Of fewer forcing periods, if the orbit repeats after those.
std::optional<orbit::Span> shorter_span(const CurveSolver& solver, const Solution& point);
/// Whether the orbit fits its `parent_span`.
bool has_parents_symmetry(const CurveSolver& solver, const Solution& point);

}  // namespace graze::continuation
