// Checks on the options that go to PETSc, which needs a live session.
#pragma once

#include <string>
#include <vector>

namespace graze::app {

/// Sets up a solver from the options, so that a bad value is an formats::InputError now, and not
/// the end of every curve later.
void try_petsc_options();

/// Those of `words` that PETSc has asked for on no rank. It ignores such an option, so a misspelt
/// one would pass for obeyed. Every rank calls this.
std::vector<std::string> unused_petsc_options(const std::vector<std::string>& words);

}  // namespace graze::app
