// What `graze simulate` is asked for.
#pragma once

#include "command.hpp"
#include "config/study_file.hpp"
#include "simulation/motions/history.hpp"

namespace graze::app {

std::vector<Option> simulate_options();

struct SimulationRequest {
  int study = 0;
  std::vector<double> parameters;  ///< Of the section.
  simulation::State start;
  std::optional<double> at;  ///< The varied parameter of a time history. None for a sweep.
  simulation::HistoryPlan plan;
  int steps = 0;  ///< Of a sweep, in each direction.
};

SimulationRequest read_request(const Arguments& arguments, const config::StudyFile& file);

}  // namespace graze::app
