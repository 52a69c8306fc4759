#include "config/structure/study_structure.hpp"

#include <fmt/format.h>

#include <cmath>

#include "expression/calculus.hpp"

namespace graze::config {
namespace {

// Velocities map as displacements do, and the states of the equations stay as they are.
std::vector<double> embedding_of_states(const structure::Table& displacements,
                                        const model::TypedStructure& coarse, std::size_t columns,
                                        const model::TypedStructure& fine, std::size_t rows) {
  std::vector<double> embedding(rows * columns);
  for (std::size_t c = 0; c < columns - 2 * coarse.modes.size(); ++c)
    embedding[c * columns + c] = 1;
  for (int i = 0; i < displacements.rows; ++i) {
    for (int j = 0; j < displacements.columns; ++j) {
      const std::size_t place = fine.state_of(i, rows) * columns + coarse.state_of(j, columns);
      embedding[place] = embedding[place + columns + 1] = displacements.at(i, j);
    }
  }
  return embedding;
}

}  // namespace

StudyStructure::StudyStructure(std::shared_ptr<StructureSource> source, int modes)
    : source_(std::move(source)),
      reductions_(std::make_shared<const structure::Reductions>(source_->reduce(modes))),
      own_(reductions_->own, source_->description().laws) {
  if (reductions_->finer) finer_.emplace(*reductions_->finer, source_->description().laws);
}

bool StudyStructure::has_fixed_modes() const {
  return source_->description().node.find("modes") != nullptr;
}

int StudyStructure::finer_modes() const {
  return reductions_->finer ? reductions_->finer->modes : modes();
}

std::vector<double> StudyStructure::input_values(std::span<const double> parameters) const {
  return model::evaluate(scales_, {{}, parameters, 0, {}});
}

std::vector<structure::NaturalMode> StudyStructure::natural_modes(
    std::span<const double> parameters) const {
  return finer_.value_or(own_).natural_modes(input_values(parameters));
}

int StudyStructure::modes_below(double frequency, std::span<const double> parameters) const {
  return source_->modes_below(frequency * frequency /
                              own_.eigenvalue_scale(input_values(parameters)));
}

model::TypedStructure StudyStructure::typed_structure(const structure::Motion& motion) {
  const StructureDescription& description = source_->description();
  model::TypedStructure typed{description.points, motion.mode_names(), {}, {}, {}};
  for (const StructureDescription::Input& input : description.inputs)
    typed.inputs.push_back({input.node.text(), input.is_fixed});
  typed.accelerations = [this, &description, &motion](auto inputs, auto displacements,
                                                      auto velocities) {
    scales_.clear();
    for (std::size_t k = 0; k < inputs.size(); ++k)
      scales_.push_back(description.inputs[k].is_fixed ? inputs[k] : 0);
    return motion.accelerations(inputs, displacements, velocities);
  };
  typed.kicks = [&motion](std::span<const int> struck) { return motion.kicks(struck); };
  return typed;
}

model::Model StudyStructure::build_model(model::TypedModel typed,
                                         const std::function<void(model::Model&)>& complete) {
  const auto build = [&](const model::TypedStructure& with) {
    typed.structure = with;
    model::Model built = model::build_model(typed);
    complete(built);
    return built;
  };
  const model::TypedStructure coarse = typed_structure(own_);
  model::Model built = build(coarse);
  if (!finer_) return built;
  const model::TypedStructure fine = typed_structure(*finer_);
  model::Refinement refinement{build(fine), {}};
  refinement.embedding =
      embedding_of_states(finer_->embedding(own_, reductions_->overlap), coarse,
                          built.states.size(), fine, refinement.model.states.size());
  built.finer = std::make_shared<const model::Refinement>(std::move(refinement));
  return built;
}

void StudyStructure::check_scales(std::span<const double> parameters,
                                  const std::string& study) const {
  const StructureDescription& description = source_->description();
  const structure::Laws& laws = description.laws;
  const std::vector<double> values = input_values(parameters);
  for (int k = 0; k < std::ssize(values); ++k) {
    const bool is_positive = k == laws.mass || k == laws.stiffness[0];
    if (std::isfinite(values[k]) && (values[k] > 0 || !is_positive)) continue;
    description.inputs[k].node.fail(
        fmt::format("this reaches {} in the study '{}'; it must stay {}", values[k], study,
                    is_positive ? "finite and above 0" : "finite"));
  }
}

}  // namespace graze::config
