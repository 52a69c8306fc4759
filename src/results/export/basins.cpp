#include "results/export/basins.hpp"

#include "results/export/fields.hpp"
#include "simulation/motions/survey.hpp"
#include "study/study.hpp"

namespace graze::results {
namespace {

study::Plane plane_of(const ResultReader& result, RowRange map) {
  const auto states = result.integers("basins/states", map, 2);
  const auto low = result.reals("basins/low", map, 2);
  const auto high = result.reals("basins/high", map, 2);
  const auto counts = result.integers("basins/counts", map, 2);
  study::Plane plane;
  for (std::size_t k = 0; k < plane.size(); ++k) {
    if (counts[k] < 2 || counts[k] > study::kMostCellsOnAxis)
      result.damaged("a plane has no such size");
    plane[k] = {static_cast<int>(states[k]), low[k], high[k], static_cast<int>(counts[k])};
  }
  return plane;
}

}  // namespace

void print_basins(formats::CsvWriter& csv, const ResultReader& result, RowRange maps) {
  const FieldMaker of_map(result, "basins");
  const FieldMaker of_motion(result, "basin_motions");
  const Field origin = joined({of_map.study(), of_map.section(), of_map.parameters({"motion"})});
  const Field motion = joined({of_motion.named("kind"), of_motion.if_any("periods"),
                               of_motion.amplitudes(), of_motion.turns()});
  const std::vector<std::string> states = result.texts("basins/state");
  for (const std::string& heading : origin.headings) csv.add(heading);
  for (const std::string& state : states) csv.add("start." + state);
  csv.add("motion");
  for (const std::string& heading : motion.headings) csv.add(heading);
  csv.end_row();

  for (RowRange map{maps.first, 1}; map.first < maps.end(); ++map.first) {
    const auto cell = [&](const char* column) { return result.integers(column, map)[0]; };
    const auto [across, along] = plane_of(result, map);
    const RowRange motions{cell("basins/first_motion"), cell("basins/motions")};
    const CellPrinter print_origin = origin.load(map);
    const CellPrinter print_motion = motion.load(motions);
    std::vector<double> start = result.reals("basins/start", map, states.size());
    RowRange line{cell("basins/first_cell"), along.count};
    for (int i = 0; i < across.count && csv.flush(); ++i, line.first += line.count) {
      const std::vector<std::int64_t> fates = result.integers("basin_cells/motion", line);
      result.at(start, across.state) = across.at(i);
      for (int j = 0; j < along.count; ++j) {
        result.at(start, along.state) = along.at(j);
        print_origin(csv, 0);
        for (const double value : start) csv.add(value);
        if (fates[j] >= motions.count) result.damaged("a cell has no such motion");
        if (fates[j] >= 0) {
          csv.add(fates[j]);
          print_motion(csv, fates[j]);
        } else {
          csv.add("");
          csv.add(fates[j] == simulation::kLawless  ? "sticking"
                  : fates[j] == simulation::kInWall ? "in_wall"
                                                    : "unsettled");
          for (std::size_t k = 1; k < motion.headings.size(); ++k) csv.add("");
        }
        csv.end_row();
      }
    }
  }
  csv.flush();
}

}  // namespace graze::results
