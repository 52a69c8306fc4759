// Matches measured points with the model, each at its own forcing.
//
// Points whose forcings are within a few per cent form a band. One traced section shows roughly
// where on the response each point of the band belongs, and projection.hpp finishes the work at the
// point's own forcing. Bands are independent jobs, with requests and answers as plain numbers, so
// that a caller can spread them over processes.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "experiment/match.hpp"
#include "experiment/measurement.hpp"
#include "experiment/projection.hpp"
#include "study/study.hpp"

namespace graze::experiment {

class Matcher {
 public:
  /// Runs every job on the request, and joins the answers in order.
  using RunJobs = std::function<std::vector<double>(std::span<const double> request)>;

  /// `study` varies the frequency. Its window is widened to hold all the points.
  Matcher(study::Study study, std::shared_ptr<const Apparatus> apparatus,
          std::vector<Measurement> points, double frequency_weight = kDefaultFrequencyWeight);

  [[nodiscard]] int job_count() const { return static_cast<int>(bands_.size()); }
  /// Needs a live continuation::PetscSession.
  [[nodiscard]] std::vector<double> run_job(std::span<const double> request, int job) const;

  /// A match for each point. Without `run_jobs`, the jobs run here, one by one.
  [[nodiscard]] std::vector<Match> match(const Query& query, const RunJobs& run_jobs = {}) const;

 private:
  /// The section at this forcing, fit to match points up to this response. Empty if it is not
  /// whole.
  [[nodiscard]] std::vector<continuation::Curve> trace(continuation::Engine& engine,
                                                       const Query& query,
                                                       const study::Window& window, double forcing,
                                                       double response) const;
  [[nodiscard]] std::vector<Match> match_band(const Query& query,
                                              const std::vector<int>& band) const;

  study::Study study_;
  ResponsePlane plane_;
  std::vector<Measurement> points_;
  std::vector<std::vector<int>> bands_;  ///< Of points, by rising forcing.
};

}  // namespace graze::experiment
