#include "config/structure/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/structure/description.hpp"
#include "formats/wording.hpp"

namespace graze::config {

StructureRows::StructureRows(const formats::SparseMatrix& matrix, std::string name)
    : size_(matrix.rows), name_(std::move(name)) {
  adopt_labels(matrix);
}

void StructureRows::adopt_labels(const formats::SparseMatrix& matrix) {
  if (!labels_.empty() || std::ssize(matrix.labels) != size_) return;
  labels_ = matrix.labels;
  for (int row = 0; row < size_; ++row)
    by_label_[{labels_[row].node, labels_[row].direction}] = row;
}

std::vector<int> StructureRows::places_of(const formats::SparseMatrix& matrix,
                                          const MatrixSource& source) const {
  std::vector<int> places;
  for (const formats::RowLabel& label : matrix.labels) {
    const auto found = by_label_.find({label.node, label.direction});
    if (found == by_label_.end()) {
      source.fail(fmt::format("it has a row for node {} in direction {}, and the {} has none",
                              label.node, label.direction, name_));
    }
    places.push_back(found->second);
  }
  return places;
}

void StructureRows::fit(formats::SparseMatrix& matrix, const MatrixSource& source) const {
  if (matrix.rows > size_ || (matrix.rows < size_ && matrix.size_is_stated)) {
    source.fail(fmt::format("it has {}, and the {} has {}", formats::counted(matrix.rows, "row"),
                            name_, size_));
  }
  if (!matrix.labels.empty() && matrix.labels != labels_) {
    const std::vector<int> places = places_of(matrix, source);
    for (formats::MatrixEntry& entry : matrix.entries)
      entry = {places[entry.row], places[entry.column], entry.value};
    std::ranges::sort(matrix.entries, {}, [](const formats::MatrixEntry& entry) {
      return std::pair(entry.column, entry.row);
    });
  }
  matrix.rows = matrix.columns = size_;
}

std::vector<double> StructureRows::read_vector(MatrixSource& source) const {
  const formats::SparseMatrix given = source.read();
  if (given.rows > 1 && given.columns > 1) {
    source.fail(fmt::format("it must be one row or one column, and is {} by {}", given.rows,
                            given.columns));
  }
  const int length = std::max(given.rows, given.columns);
  if (length > size_ || (length < size_ && given.size_is_stated)) {
    source.fail(fmt::format("it has {}, and the {} has {}", formats::counted(length, "number"),
                            name_, formats::counted(size_, "row")));
  }
  std::vector<double> values(size_);
  const std::vector<int> places = places_of(given, source);
  for (const formats::MatrixEntry& entry : given.entries)
    values[places.empty() ? entry.row + entry.column : places[entry.row]] = entry.value;
  return values;
}

void StructureRows::require_labels(const YamlNode& node, std::string_view remedy) const {
  if (!labels_.empty()) return;
  node.fail(
      fmt::format("the matrices do not say which node and direction each row has, as the "
                  "exports of CalculiX and Abaqus do; {}",
                  remedy));
}

int StructureRows::row_in(const YamlNode& node) const {
  if (!node.is_map()) {
    const double row = number_in(node);
    if (row == 0) node.fail(fmt::format("rows are counted from 1, so they are 1 to {}", size_));
    if (row < 1 || row > size_ || row != std::round(row))
      node.fail(fmt::format("there is no row {}; the matrices have rows 1 to {}", row, size_));
    return static_cast<int>(row) - 1;
  }
  node.allow_only({"node", "direction"});
  constexpr std::int64_t kGreatestNode = 1'000'000'000'000;
  const long long number = node.at("node").integer(-kGreatestNode, kGreatestNode);
  const std::optional<int> direction = direction_in(node.at("direction"));
  if (!direction) node.at("direction").fail("a direction is 1 to 6, or x, y or z");
  require_labels(node, "give the row's number");
  if (const auto found = by_label_.find({number, *direction}); found != by_label_.end())
    return found->second;
  const bool has_node = std::ranges::count(labels_, number, &formats::RowLabel::node) > 0;
  node.fail(fmt::format("the matrices have no row for node {}{}; it is fixed, or not in the mesh",
                        number, has_node ? fmt::format(" in direction {}", *direction) : ""));
}

std::vector<double> StructureRows::ones_along(const YamlNode& direction) const {
  require_labels(direction, "give a vector, with 1 in each row that moves with the base");
  const int wanted = direction_in(direction).value_or(0);
  if (wanted > 3)
    direction.fail("a base that turns moves each row by its own distance; give those as a vector");
  std::vector<double> ones;
  ones.reserve(labels_.size());
  for (const formats::RowLabel& label : labels_)
    ones.push_back(label.direction == wanted && label.node >= 0 ? 1 : 0);
  if (std::ranges::count(ones, 1) == 0) direction.fail("no row of the matrices has this direction");
  return ones;
}

std::vector<int> StructureRows::sample_like(int row, int most) const {
  std::vector<int> alike;
  for (int other = 0; other < size_; ++other) {
    if (size_ <= most || labels_.empty() || labels_[other].direction == labels_[row].direction)
      alike.push_back(other);
  }
  if (std::ssize(alike) <= most) return alike;
  std::vector<int> sample;
  sample.reserve(most);
  for (int k = 0; k < most; ++k) sample.push_back(alike[k * (alike.size() - 1) / (most - 1)]);
  return sample;
}

}  // namespace graze::config
