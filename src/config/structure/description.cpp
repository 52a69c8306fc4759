#include "config/structure/description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "formats/suggestion.hpp"
#include "structure/problem.hpp"

namespace graze::config {
namespace {

constexpr std::size_t kMostTerms = 16;  // Of each kind, and loads.

// A list of lists of numbers is one matrix, and so is a list of numbers, though a faulty one.
std::span<const YamlNode> terms_under(const YamlNode& node) {
  if (!node.is_list() || node.children.empty()) return {&node, 1};
  const YamlNode& first = node.children[0];
  if (first.is_list() ? first.children.empty() || !first.children[0].is_list()
                      : formats::parse_number(first.scalar).has_value())
    return {&node, 1};
  if (node.children.size() > kMostTerms)
    node.fail_at_key(fmt::format("'{}' may have at most {} terms", node.key, kMostTerms));
  return node.children;
}

const YamlNode& with_known_keys(const YamlNode& node) {
  if (!node.is_map()) node.fail("'structure' needs the keys mass, stiffness and points");
  node.allow_only({"mass", "stiffness", "damping", "points", "forces", "loads", "modes", "shape"});
  if (const YamlNode& mass = node.at("mass"); terms_under(mass).data() != &mass)
    mass.fail("the mass is one matrix, not a list of terms");
  return node;
}

}  // namespace

std::optional<int> direction_in(const YamlNode& node) {
  constexpr std::string_view kNames = "123456xyz   XYZ";
  const std::size_t place = node.scalar.size() == 1 ? kNames.find(node.scalar[0]) : kNames.npos;
  if (place == kNames.npos || node.scalar == " ") return std::nullopt;
  return static_cast<int>(place % 6) + 1;
}

StructureDescription::StructureDescription(const YamlNode& given,
                                           const std::filesystem::path& folder)
    : node(with_known_keys(given)), mass(node.at("mass"), MatrixSource::Shape::matrix, folder) {
  laws.mass = add_scale(mass);
  laws.has_constant_mass = has_constant_scale(mass, laws.mass);
  for (const YamlNode& term : terms_under(node.at("stiffness"))) {
    laws.stiffness.push_back(
        add_scale(stiffness.emplace_back(term, MatrixSource::Shape::matrix, folder)));
  }
  laws.has_constant_stiffness = has_constant_scale(stiffness[0], laws.stiffness[0]);
  if (const YamlNode* all = node.find("damping"); all != nullptr && all->scalar != "none") {
    for (const YamlNode& term : terms_under(*all)) read_damping(term, folder);
  }

  const YamlNode& named = node.at("points");
  if (!named.is_map() || named.children.empty())
    named.fail("'points' names rows of the matrices, counted from 1, as in {x: 27, s: 15}");
  for (const YamlNode& point : named.children) points.push_back(point.key);
  read_forces();
  if (const YamlNode* all = node.find("loads")) {
    if (all->is_list() && all->children.size() > kMostTerms)
      all->fail_at_key(fmt::format("there may be at most {} loads", kMostTerms));
    for (const YamlNode& load : all->is_list() ? std::span(all->children) : std::span(all, 1))
      read_load(load, folder);
  }

  if (const YamlNode* count = node.find("modes"); count != nullptr && count->scalar != "all") {
    const double value = formats::parse_number(count->scalar).value_or(0);
    if (value < 1 || value > structure::kMostModes || value != std::round(value)) {
      count->fail(fmt::format("'modes' must be all, or a whole number from 1 to the limit of {}",
                              structure::kMostModes));
    }
    modes = static_cast<int>(value);
  }
}

int StructureDescription::add_input(const YamlNode& text, bool is_fixed) {
  static_cast<void>(text.text());
  inputs.push_back({text, is_fixed});
  return static_cast<int>(inputs.size()) - 1;
}

int StructureDescription::add_scale(const MatrixSource& matrix) {
  return add_input(matrix.scale() != nullptr ? *matrix.scale() : formats::yaml_scalar("scale", "1"),
                   true);
}

bool StructureDescription::has_constant_scale(const MatrixSource& matrix, int input) {
  const std::optional<double> scale = constant_in(inputs[input].node);
  if (scale && *scale <= 0)
    inputs[input].node.fail(fmt::format("the scale of the {} must be above 0", matrix.node().key));
  return scale.has_value();
}

void StructureDescription::read_damping(const YamlNode& term, const std::filesystem::path& folder) {
  if (formats::parse_number(term.scalar)) {
    term.fail(
        fmt::format("say what this number is: {{modal: {0}}} for a damping ratio, or "
                    "{{mass: {0}}} or {{stiffness: {0}}} for a multiple of that matrix",
                    term.scalar));
  }
  if (!term.is_map() || term.find("file") != nullptr || term.find("rows") != nullptr) {
    laws.damping.push_back(
        add_scale(damping.emplace_back(term, MatrixSource::Shape::matrix, folder)));
    return;
  }
  term.allow_only({"mass", "stiffness", "modal", "file", "rows"});
  if (term.children.empty()) term.fail("this is empty; for no damping, write 'damping: none'");
  if (const YamlNode* factor = term.find("mass"))
    laws.damping_by_mass.push_back(add_input(*factor, true));
  if (const YamlNode* factor = term.find("stiffness"))
    laws.damping_by_stiffness.push_back(add_input(*factor, true));
  if (const YamlNode* ratios = term.find("modal")) {
    if (ratios->is_list() && ratios->children.empty()) ratios->fail("this list has no ratios");
    std::vector<int>& own = laws.damping_ratios.emplace_back();
    for (const YamlNode& ratio :
         ratios->is_list() ? std::span(ratios->children) : std::span(ratios, 1))
      own.push_back(add_input(ratio, true));
  }
}

void StructureDescription::read_forces() {
  const YamlNode* forces = node.find("forces");
  if (forces == nullptr) return;
  for (const YamlNode& force : forces->entries()) {
    const auto point = std::ranges::find(points, force.key);
    if (point == points.end()) {
      const std::string hint = formats::did_you_mean(force.key, points);
      force.fail_at_key(fmt::format(
          "a force acts at a point, and '{}' is none{}", force.key,
          hint.empty() ? fmt::format("; 'points' names {}", fmt::join(points, ", ")) : hint));
    }
    laws.forces.push_back({static_cast<int>(point - points.begin()), add_input(force, false)});
  }
}

void StructureDescription::read_load(const YamlNode& load, const std::filesystem::path& folder) {
  if (!load.is_map()) {
    load.fail(
        "a load is {vector: VECTOR, scale: EXPRESSION}, or {base: VECTOR, acceleration: "
        "EXPRESSION}");
  }
  const bool of_base = load.find("base") != nullptr || load.find("acceleration") != nullptr;
  const std::string where = of_base ? "base" : "vector";
  const std::string size = of_base ? "acceleration" : "scale";
  load.allow_only({where, size});
  Load& added = loads.emplace_back(Load{std::nullopt, &load.at(where)});
  if (!of_base || !direction_in(*added.given))
    added.vector.emplace(*added.given, MatrixSource::Shape::vector, folder);
  laws.loads.push_back({add_input(load.at(size), false), of_base});
}

std::vector<MatrixSource*> StructureDescription::sources() {
  std::vector<MatrixSource*> all = {&mass};
  for (MatrixSource& term : stiffness) all.push_back(&term);
  for (MatrixSource& term : damping) all.push_back(&term);
  for (Load& load : loads) {
    if (load.vector) all.push_back(&*load.vector);
  }
  return all;
}

}  // namespace graze::config
