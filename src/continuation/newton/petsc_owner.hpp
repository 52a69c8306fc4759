#pragma once

namespace graze::continuation {

/// Owns a PETSc object, such as PetscOwner<Vec, VecDestroy>.
template <class Handle, auto Destroy>
class PetscOwner {
 public:
  PetscOwner() = default;
  ~PetscOwner() { Destroy(&handle_); }
  PetscOwner(const PetscOwner&) = delete;
  PetscOwner& operator=(const PetscOwner&) = delete;

  /// For the call that creates it.
  Handle* out() { return &handle_; }
  operator Handle() const { return handle_; }  // NOLINT(google-explicit-constructor)

 private:
  Handle handle_ = nullptr;
};

}  // namespace graze::continuation
