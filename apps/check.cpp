#include <fmt/core.h>

#include <iostream>

#include "command.hpp"
#include "parallel/estimate.hpp"
#include "session.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

std::string sections_text(std::int64_t count) {
  return fmt::format("{} section{}", count, count == 1 ? "" : "s");
}

int check_study(const Arguments& arguments) {
  const io::StudyFile file = read_study(arguments);
  if (!is_first_rank()) return 0;

  // The size is in comments, so that the output is a study file.
  std::cout << file.resolved;
  std::int64_t total = 0;
  for (const study::Study& study : file.studies) {
    std::cout << fmt::format("# {}: {}\n", study.name, sections_text(study.section_count()));
    total += study.section_count();
  }
  std::cout << fmt::format("# {} in all\n", sections_text(total)) << std::flush;
  std::cerr << parallel::describe(parallel::estimate_cost(file.studies)) << '\n';
  return 0;
}

}  // namespace

Command check_command() {
  return {"check", "Validate a study, and print it in full with its size and cost", study_options(),
          Runtime::ranks, check_study};
}

}  // namespace graze::app
