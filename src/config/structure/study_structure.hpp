// The structure of a study file, reduced to some number of modes. docs/structures.md has its keys.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "config/structure/structure_source.hpp"
#include "model/typed/typed_model.hpp"

namespace graze::config {

/// Reductions of one file share their source. Parameters are those of the file's model.
class StudyStructure {
 public:
  /// Every rank calls this together. 0 asks for the file's own number: `modes`, or else 4, or all
  /// of at most 8. Throws InputError.
  StudyStructure(std::shared_ptr<StructureSource> source, int modes);

  /// Whether the file has `modes`.
  [[nodiscard]] bool has_fixed_modes() const;
  /// The true modes kept: those asked for, or a few more that complete a cluster or the structure.
  [[nodiscard]] int modes() const { return reductions_->own.modes; }
  /// Whether these are all the modes, so that the model has no `finer` one.
  [[nodiscard]] bool is_complete() const { return reductions_->own.complete; }
  /// Of the `finer` model, or `modes` if there is none.
  [[nodiscard]] int finer_modes() const;
  /// The most that can be asked for.
  [[nodiscard]] int most_modes() const { return reductions_->most_modes; }

  /// The first `finer_modes`, with their angular frequencies.
  [[nodiscard]] std::vector<structure::NaturalMode> natural_modes(
      std::span<const double> parameters) const;
  /// The least number that keeps all modes below an angular frequency: from 1 to `most_modes`.
  /// Further terms of the stiffness are ignored. Every rank calls this together.
  [[nodiscard]] int modes_below(double frequency, std::span<const double> parameters) const;
  /// Frees the matrices and their factor. They are read again if they are needed.
  void release() const { source_->release(); }

  [[nodiscard]] const std::shared_ptr<StructureSource>& source() const { return source_; }
  /// [row of the source's shape, displacement]: the points, and then the modes that are states.
  [[nodiscard]] structure::Table shapes() const { return own_.shapes(); }

  /// The model of `typed`, which has all but the structure, with its `finer` one. It comes before
  /// anything that takes parameters. Throws TypedModelError.
  model::Model build_model(model::TypedModel typed,
                           const std::function<void(model::Model&)>& complete);
  /// Refuses scales with which there is no motion. Throws InputError.
  void check_scales(std::span<const double> parameters, const std::string& study) const;

 private:
  [[nodiscard]] model::TypedStructure typed_structure(const structure::Motion& motion);
  [[nodiscard]] std::vector<double> input_values(std::span<const double> parameters) const;

  std::shared_ptr<StructureSource> source_;
  std::shared_ptr<const structure::Reductions> reductions_;
  structure::Motion own_;
  std::optional<structure::Motion> finer_;
  std::vector<model::Expr> scales_;  // The inputs, with 0 for forces and loads.
};

}  // namespace graze::config
