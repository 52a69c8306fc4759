#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "study/study.hpp"

namespace graze::parallel {

struct Estimate {
  std::int64_t sampled_sections = 0;
  double core_seconds = 0;
  double result_bytes = 0;
  double checkpoint_bytes = 0;
  bool lacks_subharmonics = false;  ///< Only a full search would tell how many there are.  ///<
                                    ///< Needed beside the result until the run ends.
};

/// Extrapolates from a few sections and loci of each study, computed on this rank in a second or
/// two. Needs a live continuation::PetscSession.
Estimate estimate_cost(std::span<const study::Study> studies);

/// One line for the user, without its line break.
std::string describe(const Estimate& estimate);

}  // namespace graze::parallel
