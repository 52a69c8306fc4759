#include "study/search/basins.hpp"

#include <numeric>

#include "model/barrier_checks.hpp"
#include "simulation/motions/sampling.hpp"
#include "study/controls.hpp"
#include "study/search/census.hpp"

namespace graze::study {
namespace {

// The largest basin first, and no motion without a cell.
BasinMap in_order_of_size(BasinMap map) {
  std::vector<std::int64_t> sizes(map.motions.size());
  for (const std::int32_t cell : map.cells) {
    if (cell >= 0) ++sizes[cell];
  }
  std::vector<int> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int k) { return -sizes[k]; });
  BasinMap sorted{std::move(map.parameters), {}, {}, std::move(map.cells)};
  std::vector<std::int32_t> numbers(order.size());
  for (const int k : order) {
    if (sizes[k] == 0) break;
    numbers[k] = static_cast<std::int32_t>(sorted.motions.size());
    sorted.motions.push_back(std::move(map.motions[k]));
    sorted.outputs.push_back(map.outputs[k]);
  }
  for (std::int32_t& cell : sorted.cells) cell = cell >= 0 ? numbers[cell] : cell;
  return sorted;
}

}  // namespace

int tile_count(const Plane& plane) {
  return (plane[0].count * plane[1].count - 1) / kAttractors.cells_in_tile + 1;
}

BasinMap basin_tile(continuation::Engine& engine, const Study& study,
                    const std::vector<double>& parameters, double value, int tile) {
  simulation::Integrator integrator = integrator_for(engine, study, parameters);
  const auto& [across, along] = study.basins.value();
  const int first = tile * kAttractors.cells_in_tile;
  const int end = std::min(first + kAttractors.cells_in_tile, across.count * along.count);
  std::vector<simulation::Start> starts(end - first, {0, integrator.space().rest});
  for (int cell = first; cell < end; ++cell) {
    starts[cell - first].state[across.state] = across.at(cell / along.count);
    starts[cell - first].state[along.state] = along.at(cell % along.count);
  }
  std::vector<simulation::Place> places = {{value}};
  BasinMap map{integrator.parameters_at(value), {}, {}, {}};
  std::vector<simulation::Start> possible;
  for (const simulation::Start& start : starts) {
    const bool in_wall = study.model->has_barriers() &&
                         model::barrier_passed_by(*study.model, map.parameters, start.state);
    map.cells.push_back(in_wall ? simulation::kInWall : simulation::kUnsettled);
    if (!in_wall) possible.push_back(start);
  }
  const double work = kAttractors.work_for_cell * (end - first) * integrator.work_of_a_step();
  const std::vector<int> fates =
      settle(integrator, places, possible, {.work = work, .finely = true});
  auto fate = fates.begin();
  for (std::int32_t& cell : map.cells) {
    if (cell != simulation::kInWall && fate != fates.end()) cell = *fate++;
  }
  map.motions = std::move(places[0].motions);
  for (simulation::Motion& motion : map.motions) {
    if (kind_in(*study.model, motion) != motion.kind) motion = {simulation::MotionKind::unbounded};
    map.outputs.push_back(outputs_of(integrator, engine.meter(parameters), value, motion));
  }
  return map;
}

BasinMap joined_tiles(continuation::Engine& engine, const Study& study,
                      const std::vector<const BasinMap*>& tiles) {
  BasinMap whole{tiles.at(0)->parameters, {}, {}, {}};
  const simulation::StateSpace space = integrator_for(engine, study, whole.parameters).space();
  for (const BasinMap* tile : tiles) {
    std::vector<std::int32_t> numbers;
    for (std::size_t k = 0; k < tile->motions.size(); ++k) {
      const auto known = std::ranges::find_if(whole.motions, [&](const simulation::Motion& other) {
        return is_same_motion(other, tile->motions[k], space);
      });
      numbers.push_back(static_cast<std::int32_t>(known - whole.motions.begin()));
      if (known != whole.motions.end()) continue;
      whole.motions.push_back(tile->motions[k]);
      whole.outputs.push_back(tile->outputs[k]);
    }
    for (const std::int32_t cell : tile->cells)
      whole.cells.push_back(cell >= 0 ? numbers[cell] : cell);
  }
  return in_order_of_size(std::move(whole));
}

}  // namespace graze::study
