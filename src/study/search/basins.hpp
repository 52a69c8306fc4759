// Basins of attraction. A plane is computed in tiles, each of which knows only its own motions.
#pragma once

#include <vector>

#include "continuation/newton/engine.hpp"
#include "study/attractor.hpp"
#include "study/study.hpp"

namespace graze::study {

int tile_count(const Plane& plane);

/// Of the study's plane, at this value of the varied parameter.
BasinMap basin_tile(continuation::Engine& engine, const Study& study,
                    const std::vector<double>& parameters, double value, int tile);

/// From all the tiles in order. The motion with the largest basin comes first.
BasinMap joined_tiles(continuation::Engine& engine, const Study& study,
                      const std::vector<const BasinMap*>& tiles);

}  // namespace graze::study
