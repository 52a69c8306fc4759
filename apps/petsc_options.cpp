#include "petsc_options.hpp"

#include <petscsnes.h>
#include <strings.h>

#include <algorithm>

#include "continuation/newton/petsc_error.hpp"
#include "continuation/newton/petsc_owner.hpp"
#include "formats/input_error.hpp"

namespace graze::app {

using continuation::check_petsc;

void try_petsc_options() {
  continuation::PetscOwner<SNES, SNESDestroy> solver;
  check_petsc(SNESCreate(PETSC_COMM_SELF, solver.out()));
  try {
    check_petsc(SNESSetFromOptions(solver));
  } catch (const std::runtime_error& error) {
    throw formats::InputError(error.what());
  }
}

std::vector<std::string> unused_petsc_options(const std::vector<std::string>& words) {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  check_petsc(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::vector<std::string> unused;
  for (const std::string& word : words) {
    if (!word.starts_with('-')) continue;
    const auto is_word = [&](const char* name) { return strcasecmp(name, word.c_str() + 1) == 0; };
    int left = std::any_of(names, names + count, is_word) ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &left, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    if (left != 0) unused.push_back(word);
  }
  check_petsc(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return unused;
}

}  // namespace graze::app
