#include <iostream>

#include "command_line.hpp"
#include "session.hpp"

int main(int argc, char** argv) {
  namespace app = graze::app;
  try {
    const std::vector<app::Command> commands = app::commands();
    const app::Invocation invocation = app::parse_command_line(commands, {argv + 1, argv + argc});
    if (invocation.command != nullptr) return app::execute(invocation);
    if (app::is_first_rank()) std::cout << invocation.reply;
    return 0;
  } catch (const std::exception&) {
    return app::refuse();
  }
}
