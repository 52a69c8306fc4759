// How the beam joins a program: as a model that a study file can name, and as additions to results.
#pragma once

#include <optional>
#include <span>

#include "beam/theory/rig.hpp"
#include "config/built_in_model.hpp"
#include "results/result_source.hpp"

namespace graze::beam {

/// `impacting_beam`, with its key `rig`, and `flexible_beam`.
std::span<const config::BuiltInModel> built_in();

std::optional<Rig> rig_of(const config::StudyFile& file);

/// results::source_of, with the columns and tables that the beam and its rig add.
results::ResultSource source_with_readings(const config::StudyFile& file);

}  // namespace graze::beam
