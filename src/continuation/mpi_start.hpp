#pragma once

#include <string>

#include "formats/input_error.hpp"

namespace graze::continuation {

/// The launcher has started several tasks that MPI does not join. Every task finds this by itself.
class LauncherMismatch : public formats::InputError {
 public:
  LauncherMismatch(const std::string& message, int task) : InputError(message), task_(task) {}
  /// This process's place among them.
  [[nodiscard]] int task() const { return task_; }

 private:
  int task_;
};

/// Starts MPI, without the search for a network or a launcher if this process is alone. Returns
/// false if it was running already. Throws LauncherMismatch, and then leaves no MPI of its own.
bool start_mpi();

}  // namespace graze::continuation
