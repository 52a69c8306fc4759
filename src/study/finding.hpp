// What a study yields, in the pieces from which a result is assembled.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "continuation/curve.hpp"
#include "study/attractor.hpp"

namespace graze::study {

inline constexpr std::int64_t kNoSection = -1;

/// What becomes of a fold as the smoothing sharpens. Results store these numbers.
enum class Fate : std::uint8_t { induced, robust, grazing, undecided };
inline constexpr std::array<std::string_view, 4> kFateNames = {"induced", "robust", "grazing",
                                                               "undecided"};
inline std::string_view name(Fate fate) { return kFateNames.at(std::size_t(fate)); }

/// A row of the table `robustness`. A number that does not apply is NaN.
struct Verdict {
  Fate fate = Fate::undecided;
  std::int64_t section = kNoSection;  ///< Where the fold was found.
  std::vector<double> parameters;     ///< All the model's, at that fold.
  orbit::Outputs outputs;
  double limit = 0;     ///< The varied parameter at the cusp, or at the unsmoothed system's point.
  double distance = 0;  ///< From the fold to `limit`.
  /// The log10_p beyond which the fold is gone (induced) or within the tolerance of its limit.
  double settled_log10_p = 0;
  std::string reason;  ///< Why it is undecided.
};

/// Curves of one section, the pieces of one locus, or the rows that one task gives another table.
struct Finding {
  std::int64_t section = kNoSection;
  std::vector<continuation::Curve> curves;
  std::vector<Verdict> verdicts;
  std::vector<Attractor> attractors = {};
  std::optional<BasinMap> basins = {};
};

/// A reason to doubt that a study is complete, other than a listed curve that ended early.
struct Doubt {
  int study = 0;
  std::string message;
};

/// A line of the account, in plain words, of what a study's search for attractors found.
struct Note {
  int study = 0;
  bool is_item = false;  ///< Of a list, which the note before the first item introduces.
  std::string text;
};

}  // namespace graze::study
