// What the commands that set a study against measurements have in common.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "beam/measurements/measurement_file.hpp"
#include "command.hpp"
#include "config/study_file.hpp"
#include "experiment/fit.hpp"

namespace graze::app {

/// DATA, and the options that say how to read it and what to set it against.
std::vector<Option> experiment_options();

inline constexpr const char* kUnmatched =
    "could not be matched: the response at their forcing ends early. A section there shows why.";

struct Experiment {
  /// Tells the user what was read.
  explicit Experiment(const Arguments& arguments);

  /// It is of the beam and varies Omega, and its sections differ in the forcing only.
  [[nodiscard]] const study::Study& study() const { return file.studies[study_index]; }
  [[nodiscard]] std::vector<double> parameters() const { return study().section_parameters(0); }

  /// Reads the study file again, with these "key=value" set in this study.
  void amend(const std::vector<std::string>& assignments);

  /// Every rank calls this. The first runs `lead`, and all share the work that it asks for.
  void match_on_ranks(const std::function<void(const experiment::MatchAll&)>& lead) const;

  /// A sentence on the points with these indices, such as "2 points (lines 7, 31) `predicate`".
  [[nodiscard]] std::string about_points(const std::vector<int>& points,
                                         const std::string& predicate) const;

  config::StudyFile file;
  std::size_t study_index;
  double frequency_weight;
  beam::MeasurementScales scales;
  beam::MeasurementFile data;
};

/// The parts of a text between its commas.
std::vector<std::string> comma_separated(const std::string& text);

}  // namespace graze::app
