// The keys under `structure`, read without opening a file. All of this throws InputError.
#pragma once

#include <optional>
#include <vector>

#include "config/structure/matrix_source.hpp"
#include "structure/motion.hpp"

namespace graze::config {

/// It points into the node, which must outlive it.
struct StructureDescription {
  struct Input {
    YamlNode node;
    bool is_fixed = false;
  };
  struct Load {
    std::optional<MatrixSource> vector;  ///< Or else the base moves in a direction.
    const YamlNode* given = nullptr;
  };

  StructureDescription(const YamlNode& given, const std::filesystem::path& folder);

  /// The mass, the terms of the stiffness and of the damping, and then the loads' vectors.
  std::vector<MatrixSource*> sources();

  const YamlNode& node;
  MatrixSource mass;
  std::vector<MatrixSource> stiffness;
  std::vector<MatrixSource> damping;
  std::vector<Load> loads;
  std::vector<std::string> points;
  std::vector<Input> inputs;
  structure::Laws laws;
  std::optional<int> modes;  ///< As given, if that is a number.

 private:
  int add_input(const YamlNode& text, bool is_fixed);
  int add_scale(const MatrixSource& matrix);
  bool has_constant_scale(const MatrixSource& matrix, int input);
  void read_damping(const YamlNode& term, const std::filesystem::path& folder);
  void read_forces();
  void read_load(const YamlNode& load, const std::filesystem::path& folder);
};

/// 1 to 6, also written x, y and z. None for anything else.
std::optional<int> direction_in(const YamlNode& node);

}  // namespace graze::config
