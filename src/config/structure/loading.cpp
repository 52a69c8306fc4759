#include "config/structure/loading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/structure/rows.hpp"
#include "formats/wording.hpp"

namespace graze::config {
namespace {

constexpr int kUsualShapeRows = 500;
constexpr std::size_t kMostShapeRows = 5000;

structure::Term read_term(MatrixSource& source) {
  structure::Term term{source.read()};
  formats::SparseMatrix& matrix = term.matrix;
  if (!matrix.size_is_stated) matrix.rows = matrix.columns = std::max(matrix.rows, matrix.columns);
  if (matrix.rows != matrix.columns) {
    source.fail(fmt::format("it is not square: it has {} and {}",
                            formats::counted(matrix.rows, "row"),
                            formats::counted(matrix.columns, "column")));
  }
  if (const YamlNode* scale = source.scale()) term.scale = constant_in(*scale);
  return term;
}

// The stiffness's, unless it may have left out empty rows that the mass has.
StructureRows rows_of(const formats::SparseMatrix& mass, const formats::SparseMatrix& stiffness) {
  const bool by_mass = !stiffness.size_is_stated && mass.rows > stiffness.rows;
  StructureRows rows(by_mass ? mass : stiffness, by_mass ? "mass matrix" : "stiffness matrix");
  rows.adopt_labels(mass);
  return rows;
}

std::vector<int> read_points(const YamlNode& named, const StructureRows& rows) {
  std::vector<int> points;
  for (const YamlNode& point : named.children) {
    const int row = rows.row_in(point);
    if (const auto twin = std::ranges::find(points, row); twin != points.end()) {
      point.fail(fmt::format("'{}' and '{}' are both row {}; keep one name, and add their forces",
                             named.children[twin - points.begin()].key, point.key, row + 1));
    }
    points.push_back(row);
  }
  return points;
}

std::vector<int> read_shape_rows(const YamlNode& shape, const StructureRows& rows) {
  if (!shape.is_map()) shape.fail("write {rows: [1, 3, 5], positions: [0.1, 0.2, 0.3]}");
  shape.allow_only({"rows", "positions"});
  const YamlNode& listed = shape.at("rows");
  if (listed.items().empty() || listed.items().size() > kMostShapeRows)
    listed.fail(fmt::format("a shape has from 1 to {} rows", kMostShapeRows));
  std::vector<int> chosen;
  for (const YamlNode& row : listed.items()) chosen.push_back(rows.row_in(row));
  return chosen;
}

}  // namespace

structure::Problem load_problem(StructureDescription& description) {
  structure::Problem problem{read_term(description.mass), {}};
  if (problem.mass.matrix.entries.empty()) description.mass.fail("all its entries are 0");
  for (MatrixSource& term : description.stiffness) problem.stiffness.push_back(read_term(term));
  for (MatrixSource& term : description.damping) problem.damping.push_back(read_term(term));

  StructureRows rows = rows_of(problem.mass.matrix, problem.stiffness[0].matrix);
  for (const structure::Term& term : problem.stiffness) rows.adopt_labels(term.matrix);
  for (const structure::Term& term : problem.damping) rows.adopt_labels(term.matrix);
  rows.fit(problem.mass.matrix, description.mass);
  for (std::size_t k = 0; k < problem.stiffness.size(); ++k)
    rows.fit(problem.stiffness[k].matrix, description.stiffness[k]);
  for (std::size_t k = 0; k < problem.damping.size(); ++k)
    rows.fit(problem.damping[k].matrix, description.damping[k]);

  problem.points = read_points(description.node.at("points"), rows);
  for (std::size_t k = 0; k < description.loads.size(); ++k) {
    auto& [vector, given] = description.loads[k];
    problem.loads.push_back({vector ? rows.read_vector(*vector) : rows.ones_along(*given),
                             description.laws.loads[k].of_base});
  }
  const YamlNode* shape = description.node.find("shape");
  problem.shape_rows = shape != nullptr ? read_shape_rows(*shape, rows)
                                        : rows.sample_like(problem.points[0], kUsualShapeRows);
  return problem;
}

std::vector<double> shape_positions(const StructureDescription& description,
                                    const std::vector<int>& rows) {
  const YamlNode* shape = description.node.find("shape");
  const YamlNode* given = shape != nullptr ? shape->find("positions") : nullptr;
  if (given != nullptr && given->items().size() != rows.size()) {
    given->fail(fmt::format("the shape has {} and {}", formats::counted(std::ssize(rows), "row"),
                            formats::counted(std::ssize(given->items()), "position")));
  }
  std::vector<double> positions;
  positions.reserve(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k)
    positions.push_back(given != nullptr ? number_in(given->children[k]) : rows[k] + 1);
  return positions;
}

void fail_at(const StructureDescription& description, const structure::Fault& fault) {
  using Part = structure::Fault::Part;
  if (fault.part == Part::mass) description.mass.fail(fault.what());
  if (fault.part == Part::stiffness) description.stiffness.at(fault.index).fail(fault.what());
  if (fault.part == Part::damping) description.damping.at(fault.index).fail(fault.what());
  if (fault.part == Part::point)
    description.node.at("points").children.at(fault.index).fail(fault.what());
  const YamlNode* modes = description.node.find("modes");
  (modes != nullptr ? *modes : description.node).fail_at_key(fault.what());
}

}  // namespace graze::config
