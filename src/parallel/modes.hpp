#pragma once

#include <exception>
#include <string>

#include "config/study_file.hpp"

namespace graze::parallel {

/// A signal came before there was anything to save.
struct StoppedEarly : std::exception {};

/// Adds modes to the file's structure until they change little, unless it gives their number.
/// Returns a line that tells the user of them. Every rank calls this, in a live PetscSession, and
/// the first does the work. Throws formats::InputError, or StoppedEarly.
std::string settle_modes(config::StudyFile& file);

}  // namespace graze::parallel
