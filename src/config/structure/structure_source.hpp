// A study's structure as a whole: its description on every rank, and its matrices on the first.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "config/structure/description.hpp"
#include "config/structure/once.hpp"
#include "structure/reducer.hpp"

namespace graze::config {

/// Every rank must call the constructor, `reduce` and `modes_below` together. They throw
/// InputError.
class StructureSource {
 public:
  StructureSource(YamlNode node, const std::filesystem::path& folder, Once once);

  /// 0 asks for the study file's own number.
  structure::Reductions reduce(int modes);
  int modes_below(double eigenvalue);
  /// Frees the matrices and their factor. They are read again if they are needed.
  void release() { reducer_.reset(); }

  [[nodiscard]] const StructureDescription& description() const { return description_; }
  /// The node with the files' checksums, for a study file in `folder`.
  [[nodiscard]] YamlNode resolved(const std::filesystem::path& folder) const;
  [[nodiscard]] std::vector<std::string> files() const;

  std::vector<int> shape_rows;  ///< From 0.
  std::vector<double> positions;

 private:
  std::string share(const std::function<std::string(structure::Reducer&)>& work);
  [[nodiscard]] int own_modes(const structure::Reducer& reducer) const;

  YamlNode node_;
  StructureDescription description_;
  std::vector<MatrixSource*> sources_;
  Once once_;
  std::unique_ptr<structure::Reducer> reducer_;
};

}  // namespace graze::config
