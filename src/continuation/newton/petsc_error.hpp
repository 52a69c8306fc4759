#pragma once

namespace graze::continuation {

/// Throws std::runtime_error, with PETSc's own message, for a PetscErrorCode other than success.
void check_petsc(int error_code);

}  // namespace graze::continuation
