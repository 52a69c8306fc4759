// graze as a library, for a model written in C++. docs/install.md has an example.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace graze {

struct RunSummary {
  int status = 0;    ///< The exit status that `graze run` would give: 0, 3 or 75.
  std::string text;  ///< What was found, in words. Empty on all ranks but the first.
};

/// Keeps PETSc running, and MPI too unless the program has started it. A process has one session.
class Session {
 public:
  /// `petsc_options` are words of a PETSc command line, such as {"-snes_max_it", "5"}.
  /// Throws std::runtime_error under a launcher whose tasks MPI cannot join.
  explicit Session(const std::vector<std::string>& petsc_options = {});
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Does what `graze run` does, for the text of a study file that needs no `model` key. Every rank
  /// of MPI_COMM_WORLD calls it alike. Odd symmetry is found by itself. A finished result is
  /// replaced only with `force`. Throws std::runtime_error on every rank, with a message for the
  /// user.
  [[nodiscard]] RunSummary run(model::Model model, const std::string& study,
                               const std::string& output, bool force = false) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graze
