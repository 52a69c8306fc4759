#include "config/structure/structure_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "config/structure/loading.hpp"

namespace graze::config {
namespace {

constexpr int kUsualModes = 4;
constexpr int kMostKeptWhole = 8;

// NOLINTNEXTLINE(misc-no-recursion): kMaxYamlDepth bounds it
YamlNode with_checksums(const YamlNode& node, const std::vector<MatrixSource*>& sources,
                        const std::filesystem::path& folder) {
  for (const MatrixSource* source : sources) {
    if (&source->node() == &node) return source->resolved(folder);
  }
  YamlNode copy{.kind = node.kind, .key = node.key, .scalar = node.scalar};
  for (const YamlNode& child : node.children)
    copy.children.push_back(with_checksums(child, sources, folder));
  return copy;
}

}  // namespace

StructureSource::StructureSource(YamlNode node, const std::filesystem::path& folder, Once once)
    : node_(std::move(node)),
      description_(node_, folder),
      sources_(description_.sources()),
      once_(std::move(once)) {
  // A line for each checksum, and then the rows.
  std::istringstream told(share([&](structure::Reducer& /*reducer*/) {
    std::string text;
    for (const MatrixSource* source : sources_) text += source->checksum + '\n';
    for (const int row : shape_rows) text += fmt::format("{} ", row);
    return text;
  }));
  for (MatrixSource* source : sources_) std::getline(told, source->checksum);
  shape_rows.clear();
  for (int row = 0; told >> row;) shape_rows.push_back(row);
  positions = shape_positions(description_, shape_rows);
}

std::string StructureSource::share(const std::function<std::string(structure::Reducer&)>& work) {
  const auto on_first = [&] {
    try {
      if (!reducer_) {
        structure::Problem problem = load_problem(description_);
        shape_rows = problem.shape_rows;
        reducer_ = std::make_unique<structure::Reducer>(std::move(problem));
      }
      return work(*reducer_);
    } catch (const structure::Fault& fault) {
      fail_at(description_, fault);
    }
  };
  return once_ ? once_(on_first) : on_first();
}

int StructureSource::own_modes(const structure::Reducer& reducer) const {
  if (description_.modes) return *description_.modes;
  const YamlNode* all = node_.find("modes");
  if (all == nullptr) return reducer.has_at_most(kMostKeptWhole) ? kMostKeptWhole : kUsualModes;
  if (!reducer.has_at_most(structure::kMostModes)) {
    all->fail(
        fmt::format("the structure has more than the limit of {} modes; give a number, or "
                    "leave 'modes' out",
                    structure::kMostModes));
  }
  return structure::kMostModes;
}

structure::Reductions StructureSource::reduce(int modes) {
  return structure::reductions_from(share([&](structure::Reducer& reducer) {
    return structure::to_bytes(reducer.reduce(modes > 0 ? modes : own_modes(reducer)));
  }));
}

int StructureSource::modes_below(double eigenvalue) {
  return std::stoi(share([&](structure::Reducer& reducer) {
    return std::to_string(reducer.modes_below(eigenvalue));
  }));
}

YamlNode StructureSource::resolved(const std::filesystem::path& folder) const {
  return with_checksums(node_, sources_, folder);
}

std::vector<std::string> StructureSource::files() const {
  std::vector<std::string> paths;
  for (const MatrixSource* source : sources_) {
    if (!source->path().empty()) paths.push_back(source->path().string());
  }
  return paths;
}

}  // namespace graze::config
