#pragma once

namespace graze::parallel {

/// Whether this process has been asked to stop since `stop_on_signals`.
bool stop_signalled();

}  // namespace graze::parallel
