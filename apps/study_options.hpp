// What the commands that read a study or write a result have in common.
#pragma once

#include <vector>

#include "beam/theory/rig.hpp"
#include "command.hpp"
#include "config/study_file.hpp"
#include "parallel/run.hpp"

namespace graze::app {

/// STUDY and --set.
std::vector<Option> study_options();
config::StudyFile read_study(const Arguments& arguments);

/// Says where the one-mode model suits the rig poorly.
void warn_of_rig(const beam::Rig& rig);

/// The value of an option that is a number in this range, if it was given.
std::optional<double> number_option(const Arguments& arguments, const std::string& name,
                                    double lowest, double highest);

/// STUDY and --set, then `more`, then --output, --force and --max-time.
std::vector<Option> result_options(const std::vector<Option>& more = {});
parallel::RunOptions read_run_options(const Arguments& arguments);

/// With --force, a slip of the tab key would otherwise replace the study by its result.
void refuse_to_replace_input(const Arguments& arguments, const std::string& output);

/// Prints the summary, and returns the exit status.
int conclude(const parallel::RunSummary& summary);

}  // namespace graze::app
