// The model's nearest response to a measured one, at the same forcing.
//
// Distances are taken in the plane (w frequency, response), where w is the frequency weight. Where
// a branch is flat that is the error in amplitude, and beside a fold it is the error in frequency.
// It stays defined beyond a fold, where the branch has no amplitude at the measured frequency.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

namespace graze::experiment {

/// About the proportions in which a response diagram is drawn.
inline constexpr double kDefaultFrequencyWeight = 5;

enum class Branch : std::uint8_t {
  lower,  ///< Stable, as is the next. The Apparatus tells them apart.
  upper,
  unstable,
  unmatched,  ///< The model's response at this forcing could not be computed whole.
};
inline constexpr std::array<std::string_view, 4> kBranchNames = {"lower", "upper", "unstable",
                                                                 "unmatched"};
inline std::string_view name(Branch branch) { return kBranchNames.at(std::size_t(branch)); }

struct Match {
  static constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

  Branch branch = Branch::unmatched;
  double frequency = kMissing;  ///< The model's, as is the response.
  double response = kMissing;
  double distance = kMissing;       ///< Negative where the measured response is the smaller.
  std::vector<double> slopes = {};  ///< Of the distance, by each of the query's `free` parameters.
};

struct Query {
  std::vector<double> parameters;  ///< All the model's. The frequency and the forcing are ignored.
  std::vector<int> free = {};
  bool stable_only = false;
};

}  // namespace graze::experiment
