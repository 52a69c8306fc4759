#include "results/result_source.hpp"

#include <numbers>

#include "config/structure/study_structure.hpp"

namespace graze::results {
namespace {

// Scales may depend on parameters, so each study has its own, at the start of its first section.
ExtraTable table_of_modes(const config::StudyFile& file) {
  std::vector<std::string> studies;
  std::vector<std::int64_t> numbers;
  std::vector<structure::NaturalMode> modes;
  for (const study::Study& study : file.studies) {
    const auto found = file.structure->natural_modes(study.parameters);
    for (int k = 0; k < file.structure->modes(); ++k) {
      studies.push_back(study.name);
      numbers.push_back(k + 1);
      modes.push_back(found[k]);
    }
  }
  return {"modes",
          {{"study", studies},
           {"number", numbers},
           column_of("angular_frequency", modes, &structure::NaturalMode::frequency),
           column_of("frequency", modes,
                     [](const auto& mode) { return mode.frequency / (2 * std::numbers::pi); }),
           column_of("damping_ratio", modes, &structure::NaturalMode::damping_ratio)}};
}

ExtraTable table_of_shapes(const config::StudyFile& file) {
  const config::StructureSource& source = *file.structure->source();
  ExtraTable table{
      "shapes",
      {column_of("matrix_row", source.shape_rows, [](int row) { return std::int64_t{row} + 1; }),
       {"position", source.positions}}};
  std::vector<std::string> names = source.description().points;
  for (std::string& name : names) {
    if (name == "row" || name == "matrix_row" || name == "position" || name == "study")
      name.insert(0, "state.");
  }
  const std::vector<int>& kindred = file.model->kindred[0];
  for (std::size_t k = 1; k < kindred.size(); ++k) names.push_back(file.model->states[kindred[k]]);
  const structure::Table shapes = file.structure->shapes();
  for (int k = 0; k < shapes.columns; ++k) {
    const auto first = shapes.values.begin() + k * shapes.rows;
    table.columns.push_back({names[k], std::vector(first, first + shapes.rows)});
  }
  return table;
}

}  // namespace

ResultSource source_of(const config::StudyFile& file) {
  ResultSource source{.name = file.path,
                      .given = file.given,
                      .resolved = file.resolved,
                      .role_names = file.role_names};
  if (file.structure) source.tables = {table_of_modes(file), table_of_shapes(file)};
  return source;
}

}  // namespace graze::results
