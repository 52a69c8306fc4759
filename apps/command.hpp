// A command declares its options and what it does. command_line.cpp alone knows the parser.
#pragma once

#include <cstdint>
#include <iostream>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace graze::app {

struct Option {
  enum class Kind : std::uint8_t {
    required,
    optional,
    repeated,
    several,  ///< A positional argument that takes one word or more.
    flag
  };

  /// "STUDY" for a positional argument; else "--force" or "-o,--output".
  std::string names;
  std::string value;  ///< What the help calls the value, such as "FILE". Empty for a positional.
  std::string help;
  Kind kind = Kind::required;
  std::vector<std::string> words = {};  ///< That the shell offers as its value.

  [[nodiscard]] bool is_positional() const { return !names.starts_with('-'); }
  [[nodiscard]] std::vector<std::string> spellings() const {
    const std::size_t comma = names.find(',');
    if (comma == std::string::npos) return {names};
    return {names.substr(0, comma), names.substr(comma + 1)};
  }
};

/// What was given, by each option's last name: "STUDY", "--output".
struct Arguments {
  std::map<std::string, std::vector<std::string>> values;

  [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const {
    return values.at(name);
  }
  [[nodiscard]] bool has(const std::string& name) const { return !all(name).empty(); }
  [[nodiscard]] const std::string& one(const std::string& name) const { return all(name).at(0); }
  [[nodiscard]] std::optional<std::string> if_given(const std::string& name) const {
    return has(name) ? std::optional(one(name)) : std::nullopt;
  }
};

enum class Runtime : std::uint8_t {
  plain,      ///< Neither MPI nor PETSc is started.
  ranks,      ///< Every rank runs the command, in a live PETSc session that takes PETSc's options.
  resumable,  ///< The same, and signals ask parallel::run_studies to stop.
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  Runtime runtime = Runtime::plain;
  /// Returns the exit status. An exception is printed once for all ranks, and gives status 2 if it
  /// is an formats::InputError and 1 otherwise.
  int (*run)(const Arguments&) = nullptr;
};

/// Prints it, unless it is empty.
inline void warn(const std::string& warning) {
  if (!warning.empty()) std::cerr << "graze: warning: " + warning + '\n';
}

Command run_command();
Command check_command();
Command status_command();
Command export_command();
Command verify_command();
Command simulate_command();
Command beam_command();
Command compare_command();
Command fit_command();
Command schema_command();
Command manual_command();
Command completion_command();

/// In the order of the help.
inline std::vector<Command> commands() {
  return {
      run_command(),    check_command(),    status_command(), export_command(),
      verify_command(), simulate_command(), beam_command(),   compare_command(),
      fit_command(),    schema_command(),   manual_command(), completion_command(),
  };
}

}  // namespace graze::app
