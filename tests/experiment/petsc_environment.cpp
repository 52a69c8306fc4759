#include <gtest/gtest.h>

#include <optional>

#include "continuation/petsc_session.hpp"

namespace {

class PetscEnvironment : public ::testing::Environment {
  void SetUp() override { session_.emplace(); }
  void TearDown() override { session_.reset(); }
  std::optional<graze::continuation::PetscSession> session_;
};

const auto* const kPetsc = ::testing::AddGlobalTestEnvironment(new PetscEnvironment);

}  // namespace
