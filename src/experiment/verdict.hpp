// Whether the model bears out the measurements: its folds their jumps, and its branches their
// points.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "experiment/data_set.hpp"

namespace graze::experiment {

enum class Agreement : std::uint8_t {
  between,  ///< The branch ends between the jump's rows.
  /// Within the noise and half a step before them, or a whole one after: a step may knock a motion
  /// off its branch early.
  near,
  contradicts,
};
std::string_view name(Agreement agreement);
Agreement agreement_of(const DataSet& data, const Jump& jump, const Ending& ending);

struct Verdict {
  std::string text;  ///< Whole lines.
  bool contradicted = false;
};

/// Each jump beside the model's fold, and the sweeps that go on beyond a fold. `matching` is that
/// of a query with `find_passed_folds`.
Verdict judge_sweeps(const DataSet& data, const Matching& matching);

/// Whether most points lie far from the model, for their span and their noise. The space must be
/// that of `space_of`.
Verdict judge_distances(const DataSet& data, const Matching& matching);

/// A line if the distances follow a trend along the sweeps, which noise would not. Most models of
/// a real rig leave one, so it is no contradiction.
Verdict judge_scatter(const DataSet& data, const Matching& matching);

/// What the audit says of the model at these parameters, with the settings of one row: an unmatched
/// one, or else that of the greatest response.
Verdict judge_model(const study::Study& study, const DataSet& data, const Matching& matching,
                    const std::vector<double>& parameters);

/// A line on the points that could not be matched, if there are any.
Verdict judge_unmatched(const DataSet& data, const Matching& matching);

}  // namespace graze::experiment
