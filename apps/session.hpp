// Runs a command on one process or on every rank, so that a failure gives one message and no hang.
#pragma once

#include "command_line.hpp"

namespace graze::app {

/// Returns the exit status.
int execute(const Invocation& invocation);

/// Prints the exception being handled, and returns its exit status. For a fault that every process
/// finds before MPI starts.
int refuse();

/// Whether this process is alone or the launcher's first, as its environment says without MPI.
bool is_first_rank();

}  // namespace graze::app
