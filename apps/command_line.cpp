#include "command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/suggestion.hpp"
#include "formats/yaml.hpp"
#include "parallel/ranks/vector_paths.hpp"

namespace graze::app {
namespace {

std::string last_name(const Option& option) { return option.spellings().back(); }

std::vector<std::string> long_names(const Command& command) {
  std::vector<std::string> names{"--help"};
  for (const Option& option : command.options) {
    if (!option.is_positional()) names.push_back(last_name(option));
  }
  return names;
}

bool takes_value(const Command& command, const std::string& word) {
  return std::ranges::any_of(command.options, [&](const Option& option) {
    return !option.value.empty() &&
           (word == last_name(option) || option.names.starts_with(word + ','));
  });
}

// One dash and a word, as in -snes_monitor. The dot tells -oresult.h5 apart.
bool is_petsc_option(const std::string& word) {
  return word.size() > 2 && word[0] == '-' &&
         std::isalpha(static_cast<unsigned char>(word[1])) != 0 &&
         word.find_first_of("./=") == std::string::npos;
}

// Only PETSc knows which of its options take a value. The next word is one unless it is an option
// or names a file, as the study in "-snes_monitor study.yaml" does.
bool is_petsc_value(const std::string& option, const std::string& word) {
  std::error_code absent;
  if (word.starts_with('-')) return formats::parse_number(word).has_value();
  return option == "-options_file" || !std::filesystem::is_regular_file(word, absent);
}

// Takes PETSc's options out of `words`, and refuses unknown ones of our own.
std::vector<std::string> sort_options(const Command& command, std::vector<std::string>& words) {
  const std::vector<std::string> known = long_names(command);
  std::vector<std::string> ours;
  std::vector<std::string> petsc;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const std::string name = word.substr(0, word.find('='));
    const bool for_petsc = is_petsc_option(word);
    const bool refused =
        for_petsc
            ? command.runtime == Runtime::plain || std::ranges::count(known, '-' + word) > 0
            : word.size() > 2 && word.starts_with("--") && std::ranges::count(known, name) == 0;
    if (refused) {
      const bool has_hint = !formats::did_you_mean(name, known).empty();
      throw formats::InputError(fmt::format("unknown option {}{}", name,
                                            has_hint ? formats::did_you_mean(name, known)
                                                     : "; see graze " + command.name + " --help"));
    }
    std::vector<std::string>& taker = for_petsc ? petsc : ours;
    taker.push_back(word);
    if (i + 1 < words.size() &&
        (for_petsc ? is_petsc_value(word, words[i + 1]) : takes_value(command, word))) {
      taker.push_back(words[++i]);
    }
  }
  words = std::move(ours);
  return petsc;
}

void declare(CLI::App& app, const Command& command) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary)->group("Commands");
  parser->footer(command.runtime == Runtime::plain ? "" : kPetscOptions);
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      parser->add_flag(option.names)->description(option.help)->disable_flag_override();
      continue;
    }
    CLI::Option* added = parser->add_option(option.names)->description(option.help);
    added->type_name(option.value)->required(option.kind == Option::Kind::required);
    if (option.kind == Option::Kind::repeated) added->take_all();
    if (option.kind == Option::Kind::several)
      added->required()->expected(1, -1)->allow_extra_args();
  }
}

const Command* command_named(const std::vector<Command>& commands, const std::string& word) {
  if (word.starts_with('-')) return nullptr;
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == word) return &command;
    names.push_back(command.name);
  }
  const std::string hint = formats::did_you_mean(word, names);
  throw formats::InputError(
      fmt::format("unknown command '{}'{}", word, hint.empty() ? "; see graze --help" : hint));
}

}  // namespace

std::string program_version() { return "graze " GRAZE_VERSION; }

Invocation parse_command_line(const std::vector<Command>& commands,
                              std::vector<std::string> words) {
  if (words.empty()) throw formats::InputError("a command is needed; see graze --help");
  Invocation invocation{command_named(commands, words.front())};
  if (invocation.command != nullptr) {
    invocation.petsc_options = sort_options(*invocation.command, words);
  }

  CLI::App app(kPurpose, "graze");
  app.set_version_flag("--version", program_version(),
                       "Print the version and the vector instructions in use");
  app.footer(std::string("Exit status: ") + kExitStatuses);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const Command& command : commands) declare(app, command);
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return {.reply = app.help()};
  } catch (const CLI::CallForVersion& version) {
    return {.reply = fmt::format("{}\nvector instructions: {}\n", version.what(),
                                 parallel::own_vector_path())};
  } catch (const CLI::ParseError& error) {
    const std::string name = invocation.command != nullptr ? invocation.command->name + ' ' : "";
    throw formats::InputError(fmt::format("{}; see graze {}--help", error.what(), name));
  }
  if (invocation.command == nullptr) throw formats::InputError("the command comes first");

  const CLI::App* parser = app.get_subcommand(invocation.command->name);
  for (const Option& option : invocation.command->options) {
    const std::string name = last_name(option);
    invocation.arguments.values[name] = parser->get_option(name)->results();
  }
  return invocation;
}

}  // namespace graze::app
