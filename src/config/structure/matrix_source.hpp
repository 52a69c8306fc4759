// A matrix or a vector as a study file gives it: in a file, or typed out. All of this throws
// InputError.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "formats/matrices/matrix_file.hpp"
#include "formats/yaml.hpp"

namespace graze::config {

using formats::YamlNode;

class MatrixSource {
 public:
  enum class Shape : bool { matrix, vector };

  /// The node must outlive this. `folder` is the study file's. It opens no file.
  MatrixSource(const YamlNode& node, Shape shape, const std::filesystem::path& folder);

  [[nodiscard]] const YamlNode& node() const { return *node_; }
  [[nodiscard]] const YamlNode* scale() const { return entry("scale"); }
  /// As it is opened. Empty if the numbers are typed out.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Sets `checksum` if it is a file, and refuses one whose numbers have another.
  formats::SparseMatrix read();
  /// The node with the checksum, for a study file in `folder`.
  [[nodiscard]] YamlNode resolved(const std::filesystem::path& folder) const;
  /// Names the matrix before the cause.
  [[noreturn]] void fail(const std::string& cause) const;

  std::string checksum;

 private:
  [[nodiscard]] const YamlNode* entry(std::string_view key) const {
    return node_->is_map() ? node_->find(key) : nullptr;
  }
  [[nodiscard]] formats::SparseMatrix read_rows(const YamlNode& rows) const;

  const YamlNode* node_;
  Shape shape_;
  const YamlNode* file_ = nullptr;
  std::filesystem::path origin_;  // The folder from which the file's name leads.
  std::filesystem::path path_;
};

/// A number, or arithmetic.
double number_in(const YamlNode& node);
/// The same, or none if the text is anything else.
std::optional<double> constant_in(const YamlNode& node);

}  // namespace graze::config
