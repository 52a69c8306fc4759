// What the commands that set a study against measurements have in common.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "experiment/matching/matcher.hpp"
#include "experiment_data.hpp"

namespace graze::app {

/// DATA, and the options that say how to read it and what to set it against.
std::vector<Option> experiment_options();

struct Experiment {
  /// Tells the user what was read.
  explicit Experiment(const Arguments& arguments);

  /// Its sections differ only in what the rows give.
  [[nodiscard]] const study::Study& study() const { return file.studies[study_index]; }
  [[nodiscard]] std::vector<double> parameters() const { return study().section_parameters(0); }

  /// Reads the study file again, with these "key=value" set in this study.
  void amend(const std::vector<std::string>& assignments);

  /// Every rank calls this. The first runs `lead`, and all share the work that it asks for.
  void match_on_ranks(const std::function<void(const experiment::MatchAll&)>& lead) const;

  /// That of a distance, for a sentence.
  [[nodiscard]] std::string unit() const {
    return data.sensor ? "units of a_l" : "units of the data's span";
  }

  config::StudyFile file;
  std::size_t study_index;
  ExperimentData data;

 private:
  ExperimentData read(const Arguments& arguments);
};

}  // namespace graze::app
