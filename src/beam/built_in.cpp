#include "beam/built_in.hpp"

#include <array>

#include "beam/impacting_beam.hpp"
#include "beam/rig/flexible_beam.hpp"
#include "beam/rig/rig_tables.hpp"
#include "beam/rig/study_rig.hpp"

namespace graze::beam {

std::span<const config::BuiltInModel> built_in() {
  static const config::BuiltInModel beam{
      impacting_beam().name,
      impacting_beam,
      {{"rig", "a file name, or that file's keys",
        config::schema::either({config::schema::text(), rig_schema()}), std::string(config::kNone),
        "A [rig](experiment.md), found beside the study file. It gives the beam's parameters, and "
        "lets studies and results be in hertz and millimetres.",
        nullptr}},
      inline_rig,
      apply_rig,
      names_in_rig_units,
      {"a_l", "frequency_hz", "forcing_mm", "response_mm"}};
  // The rig is inlined by then, since the hooks are called in this order.
  static const config::BuiltInModel flexible{
      .name = flexible_beam_parameters().name,
      .make = flexible_beam_parameters,
      .keys = {},
      .inline_files = [](YamlNode& root, const auto& /*folder*/) { expand_flexible_beam(root); },
      .apply_keys = refuse_unexpanded_beam,
      .scaled_names = [](const auto&, const auto&) { return std::vector<config::ScaledName>(); }};
  static const std::array both = {beam, flexible};
  return both;
}

std::optional<Rig> rig_of(const config::StudyFile& file) {
  const YamlNode* given = file.model_keys.find("rig");
  return given != nullptr ? std::optional(read_rig(*given)) : std::nullopt;
}

results::ResultSource source_with_readings(const config::StudyFile& file) {
  const std::optional<Rig> rig = rig_of(file);
  results::ResultSource source = results::source_of(file);
  source.derived = sensor_columns(*file.model, rig);
  for (results::ExtraTable& table : rig_tables(rig)) source.tables.push_back(std::move(table));
  return source;
}

}  // namespace graze::beam
