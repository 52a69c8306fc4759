#include <iostream>

#include "command.hpp"
#include "formats/input_error.hpp"
#include "parallel/status.hpp"
#include "results/verification.hpp"

namespace graze::app {
namespace {

int verify_results(const Arguments& arguments) {
  std::string faults;
  for (const std::string& result : arguments.all("RESULT")) {
    try {
      warn(parallel::note_unfinished_run(result));
      std::cout << results::verify_result(result) << std::flush;
    } catch (const formats::InputError& fault) {
      faults += (faults.empty() ? "" : "\n") + std::string(fault.what());
    }
  }
  if (!faults.empty()) throw formats::InputError(faults);
  return 0;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Check every byte of a result against its checksums, and name any damage",
          {{"RESULT", "", "One or more result files", Option::Kind::several}},
          Runtime::plain,
          verify_results};
}

}  // namespace graze::app
