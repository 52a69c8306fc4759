#include "results/export.hpp"

#include <iostream>

#include "command.hpp"
#include "parallel/status.hpp"

namespace graze::app {

Command export_command() {
  return {
      "export",
      "Print a table of a result as CSV",
      {{"RESULT", "", "The result file"},
       {"TABLE", "", "special, branches, loci, curves, sections, attractors, basins or robustness"},
       {"--study", "NAME", "Only this study's rows", Option::Kind::optional}},
      Runtime::plain,
      [](const Arguments& arguments) {
        warn(parallel::note_unfinished_run(arguments.one("RESULT")));
        warn(results::export_csv(arguments.one("RESULT"), arguments.one("TABLE"),
                                 arguments.if_given("--study"), std::cout));
        return 0;
      }};
}

}  // namespace graze::app
