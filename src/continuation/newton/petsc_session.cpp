#include "continuation/newton/petsc_session.hpp"

#include <fmt/format.h>
#include <petscviewer.h>

#include <cstdlib>
#include <stdexcept>

#include "continuation/mpi_start.hpp"
#include "continuation/newton/petsc_error.hpp"

namespace graze::continuation {

namespace {
bool given_options = false;
}

void check_petsc(int error_code) {
  if (error_code == 0) return;
  const char* kind = nullptr;
#if PETSC_VERSION_GE(3, 25, 0)
  const char* detail = nullptr;
#else
  char* detail = nullptr;
#endif
  PetscErrorMessage(static_cast<PetscErrorCode>(error_code), &kind, &detail);
  throw std::runtime_error(fmt::format("PETSc: {}: {}", kind != nullptr ? kind : "error",
                                       detail != nullptr ? detail : ""));
}

PetscSession::PetscSession(const std::vector<std::string>& options) : owns_mpi_(start_mpi()) {
  // PETSc keeps pointers to its command line. Signals are the program's own business, and a stray
  // .petscrc would make results depend on the working directory.
  static std::vector<std::string> words;
  static std::vector<char*> pointers;
  given_options = !options.empty() || std::getenv("PETSC_OPTIONS") != nullptr;
  words = {"graze", "-no_signal_handler", "-skip_petscrc"};
  words.insert(words.end(), options.begin(), options.end());
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  int count = static_cast<int>(pointers.size());
  pointers.push_back(nullptr);
  char** arguments = pointers.data();

  PETSC_COMM_WORLD = MPI_COMM_SELF;
  check_petsc(PetscInitialize(&count, &arguments, nullptr, nullptr));
  check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  // Each solve would otherwise search the options for a dozen viewers.
#if PETSC_VERSION_GE(3, 22, 0)
  if (!has_options()) check_petsc(PetscOptionsPushCreateViewerOff(PETSC_TRUE));
#else
  if (!has_options()) check_petsc(PetscOptionsPushGetViewerOff(PETSC_TRUE));
#endif
}

bool PetscSession::has_options() { return given_options; }

PetscSession::~PetscSession() {
  PetscFinalize();
  if (owns_mpi_) MPI_Finalize();
}

std::string PetscSession::version() {
  return fmt::format("{}.{}.{}", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR);
}

}  // namespace graze::continuation
