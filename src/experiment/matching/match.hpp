// The model's nearest response to a measured one, at the same settings.
//
// Distances are taken in a Space of the varied parameter and the responses. Where a branch is flat
// that is the error in the responses, and beside a fold it is the error in the parameter. It stays
// defined beyond a fold, where the branch has no orbit at the measured value.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "continuation/curve.hpp"

namespace graze::experiment {

inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

enum class Branch : std::uint8_t {
  stable,
  lower,  ///< An Apparatus may divide the stable orbits into these two.
  upper,
  unstable,
  unmatched,  ///< The model's response at these settings could not be computed whole.
};
inline constexpr std::array<std::string_view, 5> kBranchNames = {"stable", "lower", "upper",
                                                                 "unstable", "unmatched"};
inline std::string_view name(Branch branch) { return kBranchNames.at(std::size_t(branch)); }

struct Match {
  Branch branch = Branch::unmatched;
  double distance = kMissing;  ///< Negative where the first response is measured as the smaller.
  double varied = kMissing;    ///< The model's, as are the responses.
  /// If the nearest stable orbits end in a fold short of the point: the varied parameter there.
  double passed_fold = kMissing;
  std::vector<double> responses = {};
  /// The parts of the distance, one for each response, in directions normal to the branch.
  std::vector<double> residuals = {};
  std::vector<double> slopes = {};  ///< Of those: [residual * free.size() + k].
};

/// Where the stable branch that a sweep left in a jump ends in the model.
struct Ending {
  std::optional<continuation::PointKind> kind = {};  ///< None if no such end was found.
  double varied = kMissing;
  std::vector<double> slopes = {};  ///< Of that, by each free parameter.
};

struct Matching {
  std::vector<Match> points;
  std::vector<Ending> endings;  ///< For each jump, if they were asked for.
};

/// The points that may not be matched with unstable orbits.
enum class StableOnly : std::uint8_t {
  none,
  jumping,  ///< Those of a sweep that has a jump: no controller held that on its branch.
  all,
};

struct Query {
  std::vector<double> parameters;  ///< All the model's. Those that the rows give are ignored.
  std::vector<int> free = {};
  std::vector<double> sizes = {};  ///< For each of those, a change that would be large.
  StableOnly stable_only = StableOnly::none;
  bool find_passed_folds = false;
  bool find_endings = true;
  bool search = true;  ///< For the study's `attractors`, where a point is far from all else.

  bool operator==(const Query&) const = default;
};

}  // namespace graze::experiment
