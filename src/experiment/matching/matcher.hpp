// Matches measured points with the model, each at its own settings, and jumps with its folds.
//
// Points whose settings are within a few per cent form a band. One traced section shows roughly
// where on the response each point of the band belongs, and projection.hpp finishes the work at the
// point's own settings. Bands and jumps are independent jobs, with requests and answers as plain
// numbers, so that a caller can spread them over processes.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "experiment/matching/section.hpp"

namespace graze::experiment {

using MatchAll = std::function<Matching(const Query&)>;

/// The median size of the distances.
double median_distance(const Matching& matching);

class Matcher {
 public:
  /// Runs every job on the request, and joins the answers in order.
  using RunJobs = std::function<std::vector<double>(std::span<const double> request)>;

  /// The study's window is widened to hold all the points. `observed` must outlive the matcher.
  Matcher(study::Study study, const Observations& observed);

  [[nodiscard]] int job_count() const {
    return static_cast<int>(bands_.size() + observed_.sweeps.jumps.size());
  }
  /// Needs a live continuation::PetscSession.
  [[nodiscard]] std::vector<double> run_job(std::span<const double> request, int job) const;

  /// Without `run_jobs`, the jobs run here, one by one.
  [[nodiscard]] Matching match(const Query& query, const RunJobs& run_jobs = {}) const;

 private:
  [[nodiscard]] std::vector<Match> match_band(const Query& query,
                                              const std::vector<int>& band) const;

  const Observations& observed_;
  SectionTracer tracer_;
  std::vector<std::vector<int>> bands_;  ///< Of points, by rising settings.
};

}  // namespace graze::experiment
