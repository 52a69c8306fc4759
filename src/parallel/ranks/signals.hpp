#pragma once

namespace graze::parallel {

/// From now on USR1, INT and TERM ask a run to stop, and a second INT ends the process.
/// Call it before MPI starts, so that an early signal is not fatal.
void stop_on_signals();

/// Whether this process has been asked to stop since `stop_on_signals`.
bool stop_signalled();

}  // namespace graze::parallel
