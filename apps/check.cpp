#include <fmt/format.h>

#include <iostream>

#include "command.hpp"
#include "formats/wording.hpp"
#include "parallel/estimate.hpp"
#include "parallel/ranks/world.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

int check_study(const Arguments& arguments) {
  const config::StudyFile file = read_study(arguments);
  if (parallel::world_rank() != 0) return 0;

  // The size is in comments, so that the output is a study file.
  std::cout << file.resolved;
  std::int64_t total = 0;
  for (const study::Study& study : file.studies) {
    std::cout << fmt::format("# {}: {}\n", study.name,
                             formats::counted(study.section_count(), "section"));
    total += study.section_count();
  }
  std::cout << fmt::format("# {} in all\n", formats::counted(total, "section")) << std::flush;
  std::cerr << parallel::describe(parallel::estimate_cost(file.studies)) << '\n';
  return 0;
}

}  // namespace

Command check_command() {
  return {"check", "Validate a study, and print it in full with its size and cost", study_options(),
          Runtime::ranks, check_study};
}

}  // namespace graze::app
