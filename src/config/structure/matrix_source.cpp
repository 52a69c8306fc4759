#include "config/structure/matrix_source.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>

#include "formats/wording.hpp"
#include "model/typed/typed_model.hpp"

namespace graze::config {
namespace {

namespace fs = std::filesystem;

// Of the numbers, so that it does not depend on the file's format.
std::string checksum_of(const formats::SparseMatrix& matrix) {
  static_assert(sizeof(formats::MatrixEntry) == 2 * sizeof(int) + sizeof(double));
  std::vector<std::int64_t> head = {matrix.rows, matrix.columns};
  for (const formats::RowLabel& label : matrix.labels)
    head.insert(head.end(), {label.node, label.direction});
  const XXH64_hash_t seed = XXH64(head.data(), head.size() * sizeof(std::int64_t), 0);
  return fmt::format(
      "xxh64-{:016x}",
      XXH64(matrix.entries.data(), matrix.entries.size() * sizeof(formats::MatrixEntry), seed));
}

fs::path whole_path(const fs::path& folder) {
  return fs::weakly_canonical(fs::absolute(folder.empty() ? "." : folder));
}

}  // namespace

double number_in(const YamlNode& node) {
  if (formats::parse_number(node.text())) return node.number();
  try {
    return model::constant_value(node.text());
  } catch (const model::TypedModelError& error) {
    node.fail_within(error.place().offset.value_or(0), error.what());
  }
}

std::optional<double> constant_in(const YamlNode& node) {
  try {
    return model::constant_value(node.text());
  } catch (const model::TypedModelError&) {
    return std::nullopt;
  }
}

MatrixSource::MatrixSource(const YamlNode& node, Shape shape, const fs::path& folder)
    : node_(&node), shape_(shape) {
  if (node.is_map()) {
    std::vector<std::string> keys = {"file", "variable", "checksum", "rows"};
    if (shape == Shape::matrix) keys.emplace_back("scale");
    node.allow_only(keys);
    file_ = node.find("file");
    if ((file_ == nullptr) == (node.find("rows") == nullptr))
      node.fail("give either 'file' or 'rows', as in {file: K.mtx} or {rows: [[2, -1], [-1, 1]]}");
    for (const char* key : {"variable", "checksum"}) {
      if (const YamlNode* extra = node.find(key); extra != nullptr && file_ == nullptr)
        extra->fail_at_key(fmt::format("'{}' belongs with 'file', not with 'rows'", key));
    }
  } else if (!node.is_list()) {
    if (node.scalar.empty() || formats::parse_number(node.scalar)) {
      node.fail(shape == Shape::matrix
                    ? "a matrix is a file's name, or a list of rows such as [[2, -1], [-1, 1]]"
                    : "a vector is a file's name, or a list of numbers");
    }
    file_ = &node;
  }
  if (file_ == nullptr) return;
  // A name on the command line leads from the working folder.
  origin_ = file_->source && file_->source->is_option ? "" : folder;
  path_ = origin_ / file_->text();
}

formats::SparseMatrix MatrixSource::read_rows(const YamlNode& rows) const {
  const std::vector<YamlNode>& items = rows.items();
  if (items.empty()) rows.fail("this has no rows");
  const bool is_flat = shape_ == Shape::vector && !items[0].is_list();
  formats::SparseMatrix matrix;
  matrix.rows = static_cast<int>(items.size());
  matrix.columns = is_flat ? 1 : static_cast<int>(items[0].children.size());
  for (int i = 0; i < matrix.rows; ++i) {
    if (!is_flat && (!items[i].is_list() || items[i].children.empty()))
      items[i].fail("each row is a list of numbers, as in [[2, -1], [-1, 1]]");
    if (!is_flat && std::ssize(items[i].children) != matrix.columns) {
      items[i].fail(fmt::format("row {} has {}, and the first has {}", i + 1,
                                formats::counted(std::ssize(items[i].children), "number"),
                                matrix.columns));
    }
    for (int j = 0; j < matrix.columns; ++j) {
      const double value = number_in(is_flat ? items[i] : items[i].children[j]);
      if (value != 0) matrix.entries.push_back({i, j, value});
    }
  }
  std::ranges::stable_sort(matrix.entries, {}, &formats::MatrixEntry::column);
  return matrix;
}

formats::SparseMatrix MatrixSource::read() {
  if (file_ == nullptr) return read_rows(node_->is_map() ? node_->at("rows") : *node_);
  if (std::error_code unknown; !fs::exists(path_, unknown))
    file_->fail(fmt::format("there is no file {}", path_.string()));
  const YamlNode* variable = entry("variable");
  formats::SparseMatrix matrix =
      formats::read_matrix_file(path_.string(), variable != nullptr ? variable->text() : "");
  const std::string found = checksum_of(matrix);
  if (const YamlNode* stated = entry("checksum"); stated != nullptr && stated->text() != found) {
    stated->fail(
        fmt::format("{} has other numbers than when this checksum was taken; theirs is "
                    "{}. Restore the file, or remove the checksum to accept it",
                    path_.string(), found));
  }
  if (!checksum.empty() && checksum != found) fail("it has changed since the run began");
  checksum = found;
  return matrix;
}

YamlNode MatrixSource::resolved(const fs::path& folder) const {
  if (file_ == nullptr) return *node_;
  fs::path name = file_->text();
  if (name.is_relative() && whole_path(origin_) != whole_path(folder))
    name =
        (whole_path(path_.parent_path()) / name.filename()).lexically_proximate(whole_path(folder));
  YamlNode map = formats::yaml_map(node_->key, {formats::yaml_scalar("file", name.string())});
  for (const char* key : {"variable", "scale"}) {
    if (const YamlNode* given = entry(key)) map.set(*given);
  }
  map.set(formats::yaml_scalar("checksum", checksum));
  return map;
}

void MatrixSource::fail(const std::string& cause) const {
  const std::string name = shape_ == Shape::vector ? "vector" : node_->key + " matrix";
  (file_ != nullptr ? file_ : node_)
      ->fail(fmt::format("the {}{}: {}", name, file_ != nullptr ? " in " + path_.string() : "",
                         cause));
}

}  // namespace graze::config
