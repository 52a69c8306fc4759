#include "parallel/status.hpp"

#include <iostream>

#include "command.hpp"

namespace graze::app {

Command status_command() {
  return {"status",
          "Print a run's progress, time left and failed curves, while it runs or afterwards",
          {{"RESULT", "", "The output that the run was given"}},
          Runtime::plain,
          [](const Arguments& arguments) {
            std::cout << parallel::describe_status(arguments.one("RESULT"));
            return 0;
          }};
}

}  // namespace graze::app
