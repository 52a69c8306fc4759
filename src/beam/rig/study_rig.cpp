#include "beam/rig/study_rig.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "beam/rig/rig_file.hpp"
#include "beam/theory/parameters.hpp"
#include "beam/theory/readout.hpp"
#include "beam/theory/theory.hpp"
#include "config/study_keys.hpp"

namespace graze::beam {
namespace {

bool gives_value(const YamlNode& study, const std::string& parameter) {
  const auto names_it = [&](const YamlNode* map) {
    return map != nullptr && map->is_map() && map->find(parameter) != nullptr;
  };
  return names_it(study.find("vary")) || names_it(study.find("sections")) ||
         std::ranges::any_of(study.at("parameters").children,
                             [&](const YamlNode& layer) { return names_it(&layer); });
}

}  // namespace

void put_rig_under(YamlNode& study, const std::vector<Quantity>& parameters, const YamlNode& rig) {
  YamlNode layer = formats::yaml_map("parameters");
  for (const Quantity& quantity : parameters) {
    if (gives_value(study, quantity.name)) continue;
    const std::optional<double> value = quantity.used();
    if (!value) {
      study.fail_at_key(fmt::format(
          "the rig does not determine {0}; give it under 'parameters', or in the rig as 'damping' "
          "or as 'measured: {{{0}: ...}}'",
          quantity.name));
    }
    YamlNode& entry = layer.set(formats::yaml_scalar(quantity.name, fmt::format("{}", *value)));
    entry.source = rig.source;  // Where to point if the model refuses the value.
    entry.key_offset = entry.offset = rig.offset;
  }
  YamlNode layers = study.at("parameters");
  layers.children.insert(layers.children.begin(), std::move(layer));
  study.set(std::move(layers));
}

void inline_rig(YamlNode& root, const std::filesystem::path& folder) {
  const YamlNode* named = root.is_map() ? root.find("rig") : nullptr;
  if (named == nullptr || named->is_map()) return;
  if (named->text() == config::kNone) {
    std::erase_if(root.children, [](const YamlNode& entry) { return entry.key == "rig"; });
    return;
  }
  const std::filesystem::path path = folder / named->text();
  if (std::error_code unknown; !std::filesystem::exists(path, unknown)) {
    named->fail(fmt::format("there is no rig file {}", path.string()));
  }
  YamlNode rig = formats::read_yaml_file(path.string());
  static_cast<void>(read_rig(rig));
  rig.key = "rig";
  root.set(std::move(rig));
}

void apply_rig(YamlNode& root, const model::Model& model) {
  if (root.find("rig") == nullptr) return;
  const YamlNode& given = root.at("rig");
  if (!is_beam(model))
    root.at("model").fail("'rig' needs 'model: impacting_beam' or 'model: flexible_beam'");
  const Rig rig = read_rig(given);
  std::vector<Quantity> parameters = quantities(rig);
  std::erase_if(parameters, [&](const auto& one) { return !model.find_parameter(one.name); });
  YamlNode studies = root.at("studies");
  for (YamlNode& study : studies.children) put_rig_under(study, parameters, given);
  root.set(std::move(studies));
}

std::vector<config::ScaledName> names_in_rig_units(const YamlNode& root,
                                                   const model::Model& model) {
  const YamlNode* rig = root.find("rig");
  const Units units = rig != nullptr ? units_of(read_rig(*rig)) : Units{};
  const auto scaled = [&](const char* name, int parameter, double unit, const char* meaning) {
    const std::string& own = model.parameters[parameter].name;
    return config::ScaledName{
        name, parameter, rig != nullptr ? std::optional(unit) : std::nullopt,
        fmt::format("{}; with a rig, it may stand wherever `{}` may", meaning, own),
        fmt::format("'{}' needs a rig, which sets the scale; add 'rig: FILE.yaml' at the top of "
                    "the file, or give the scaled {}",
                    name, own)};
  };
  const BeamParameters at(model);
  return {
      scaled("frequency_hz", at.frequency, units.hertz, "forcing frequency in hertz"),
      scaled("forcing_mm", at.forcing, units.forcing_mm, "amplitude of the clamp in millimetres")};
}

}  // namespace graze::beam
