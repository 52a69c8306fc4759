#include "results/motion_rows.hpp"

#include <algorithm>

namespace graze::results {

void MotionRows::add(const ColumnMaker& maker, const study::Study& study,
                     const study::Finding& finding, RowCounts& next) {
  for (const study::Attractor& row : finding.attractors) {
    maker.add_origin(attractors_, finding.section, row.parameters);
    maker.add_outputs(attractors_, row.parameters, row.outputs);
    maker.add_turns(attractors_.turns, row.turns);
    attractors_.kind.push_back(std::uint8_t(row.kind));
    attractors_.periods.push_back(row.periods);
    attractors_.share.push_back(row.share);
    attractors_.lyapunov.push_back(row.lyapunov);
    attractors_.curve.push_back(row.curve);
    attractors_.starts.push_back(row.starts);
    attractors_.key.push_back(std::uint8_t(row.curve < 0 ? row.key : study::TracingKey::none));
  }
  if (!finding.basins) return;
  const study::BasinMap& map = *finding.basins;
  maker.add_origin(basins_, finding.section, map.parameters);
  basins_.first_cell.push_back(next.basin_cells);
  basins_.first_motion.push_back(next.basin_motions);
  next.basin_cells += std::ssize(map.cells);
  next.basin_motions += std::ssize(map.motions);
  add_basins(maker, study, map);
}

void MotionRows::add_basins(const ColumnMaker& maker, const study::Study& study,
                            const study::BasinMap& map) {
  const std::size_t n = study.model->states.size();
  for (const study::PlaneAxis& axis : study.basins.value()) {
    basins_.states.push_back(axis.state);
    basins_.low.push_back(axis.low);
    basins_.high.push_back(axis.high);
    basins_.counts.push_back(axis.count);
  }
  append(basins_.start, study.start.empty() ? Reals(n) : study.start);
  basins_.motions.push_back(static_cast<std::int32_t>(map.motions.size()));
  append(cells_, map.cells);
  for (int k = 0; k < std::ssize(map.motions); ++k) {
    const simulation::Motion& motion = map.motions[k];
    maker.add_outputs(motions_, map.parameters, map.outputs[k]);
    maker.add_turns(motions_.turns, motion.turns);
    motions_.kind.push_back(std::uint8_t(motion.kind));
    motions_.periods.push_back(motion.periods);
    motions_.share.push_back(static_cast<double>(std::ranges::count(map.cells, k)) /
                             static_cast<double>(map.cells.size()));
    motions_.lyapunov.push_back(motion.lyapunov);
    append(motion_states_, motion.points.empty() ? Reals(n, NAN) : motion.points[0]);
  }
}

Columns MotionRows::columns_of(const ColumnMaker& maker, const Motions& table, Columns more) {
  more.insert(more.end(), {{"kind", table.kind, {}, simulation::kMotionKindNames},
                           {"periods", table.periods},
                           {"share", table.share},
                           {"lyapunov", table.lyapunov}});
  return maker.with_turns(table.turns, maker.with_outputs(table, std::move(more)));
}

std::vector<formats::TableView> MotionRows::tables(const ColumnMaker& maker,
                                                   const RowCounts& rows) const {
  const Columns attractors = {{"curve", attractors_.curve},
                              {"starts", attractors_.starts},
                              {"key", attractors_.key, {}, study::kTracingKeyNames}};
  const formats::ColumnAxis axis{"axis", 2};
  const Columns basins = {{"states", basins_.states, axis},
                          {"low", basins_.low, axis},
                          {"high", basins_.high, axis},
                          {"counts", basins_.counts, axis},
                          {"start", basins_.start, maker.state_axis()},
                          {"first_cell", basins_.first_cell},
                          {"first_motion", basins_.first_motion},
                          {"motions", basins_.motions}};
  return {{"attractors", rows.attractors,
           columns_of(maker, attractors_, maker.with_origins(attractors_, attractors))},
          {"basins", rows.basins, maker.with_origins(basins_, basins)},
          {"basin_motions", rows.basin_motions,
           columns_of(maker, motions_, {{"states", motion_states_, maker.state_axis()}})},
          {"basin_cells", rows.basin_cells, {{"motion", cells_}}}};
}

}  // namespace graze::results
