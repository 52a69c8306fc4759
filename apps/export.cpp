#include "results/export/export.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <iostream>

#include "command.hpp"
#include "formats/input_error.hpp"
#include "parallel/status.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

int export_table(const Arguments& arguments) {
  const std::string& table = arguments.one("TABLE");
  const double samples =
      number_option(arguments, "--samples", 1, 1e6).value_or(results::kUsualOrbitSamples);
  if (arguments.has("--samples") && (table != "orbits" || samples != std::round(samples))) {
    throw formats::InputError(
        {"--samples " + arguments.one("--samples")},
        table == "orbits" ? "give a whole number" : "this is for the table 'orbits'");
  }
  warn(parallel::note_unfinished_run(arguments.one("RESULT")));
  warn(results::export_csv(arguments.one("RESULT"), table, arguments.if_given("--study"), std::cout,
                           static_cast<int>(samples)));
  return 0;
}

}  // namespace

Command export_command() {
  const std::vector<std::string> tables(results::kExportTables.begin(),
                                        results::kExportTables.end());
  return {"export",
          "Print a table of a result as CSV",
          {{"RESULT", "", "The result file"},
           {"TABLE", "", fmt::format("One of {}", fmt::join(tables, ", ")), Option::Kind::required,
            tables},
           {"--study", "NAME", "Only this study's rows", Option::Kind::optional},
           {"--samples", "N",
            fmt::format("For orbits: the rows in each forcing period ({})",
                        results::kUsualOrbitSamples),
            Option::Kind::optional}},
          Runtime::plain,
          export_table};
}

}  // namespace graze::app
