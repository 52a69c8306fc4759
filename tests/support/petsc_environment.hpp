// Including this keeps PETSc running for the whole of a test program.
#pragma once

#include <gtest/gtest.h>

#include <optional>

#include "continuation/newton/petsc_session.hpp"

namespace graze::support {

class PetscEnvironment : public ::testing::Environment {
 public:
  void SetUp() override { session_.emplace(); }
  void TearDown() override { session_.reset(); }

 private:
  std::optional<continuation::PetscSession> session_;
};

inline const auto* const kPetsc = ::testing::AddGlobalTestEnvironment(new PetscEnvironment);

}  // namespace graze::support
