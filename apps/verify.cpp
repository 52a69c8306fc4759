#include <iostream>

#include "command.hpp"
#include "results/verification.hpp"

namespace graze::app {

Command verify_command() {
  return {"verify",
          "Check every byte of a result against its checksums, and name any damage",
          {{"RESULT", "", "The result file"}},
          Runtime::plain,
          [](const Arguments& arguments) {
            std::cout << results::verify_result(arguments.one("RESULT"));
            return 0;
          }};
}

}  // namespace graze::app
