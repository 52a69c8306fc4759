#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace graze::app {

inline constexpr const char* kPurpose =
    "Bifurcation analysis of periodically forced, impacting oscillators";
inline constexpr const char* kExitStatuses =
    "0 done; 2 bad input; 3 done, but with early ends or doubts;\n"
    "75 stopped, and the same command resumes; 1 anything else.";
inline constexpr const char* kPetscOptions =
    "Options with one dash, such as -snes_monitor or -snes_max_it 5, go to PETSc.";

/// Such as "graze 1.0.0".
std::string program_version();

struct Invocation {
  const Command* command = nullptr;  ///< Null if only `reply` was asked for.
  Arguments arguments = {};
  std::vector<std::string> petsc_options = {};
  std::string reply = {};  ///< To --help or --version.
};

/// `words` leaves out the program's name. Throws formats::InputError.
Invocation parse_command_line(const std::vector<Command>& commands, std::vector<std::string> words);

}  // namespace graze::app
