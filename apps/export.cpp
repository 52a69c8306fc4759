#include "results/export.hpp"

#include <iostream>

#include "command.hpp"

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
        const std::string warning =
            results::export_csv(arguments.one("RESULT"), arguments.one("TABLE"),
                                arguments.if_given("--study"), std::cout);
        if (!warning.empty()) std::cerr << "graze: warning: " + warning + '\n';
        return 0;
      }};
}

}  // namespace graze::app
