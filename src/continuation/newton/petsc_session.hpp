#pragma once

#include <string>
#include <vector>

namespace graze::continuation {

/// Keeps PETSc initialised, on PETSC_COMM_SELF, for as long as it lives. It starts and ends MPI too
/// unless the caller has started it. A process has one session.
class PetscSession {
 public:
  /// `options` are words of a PETSc command line, such as {"-snes_monitor"}. Throws
  /// LauncherMismatch.
  explicit PetscSession(const std::vector<std::string>& options = {});
  ~PetscSession();
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;

  /// Whether the user has given PETSc any options, which may want more than the solution.
  static bool has_options();
  /// Such as "3.18.5".
  static std::string version();

 private:
  bool owns_mpi_ = false;
};

}  // namespace graze::continuation
