#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace graze::app {

struct Invocation {
  const Command* command = nullptr;  ///< Null if only `reply` was asked for.
  Arguments arguments = {};
  std::vector<std::string> petsc_options = {};
  std::string reply = {};  ///< To --help or --version.
};

/// `words` leaves out the program's name. Throws formats::InputError.
Invocation parse_command_line(const std::vector<Command>& commands, std::vector<std::string> words);

}  // namespace graze::app
