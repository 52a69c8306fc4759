// Completion for bash, from the declarations of the commands.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "command.hpp"

namespace graze::app {
namespace {

// What an argument takes is FILE, some words, or nothing that can be completed.
constexpr const char* kStart = R"sh(# shellcheck shell=bash
# Completion for graze, as `graze completion` prints it.
_graze() {
  # Bash also breaks words at = and :, so join those again.
  local line=${COMP_LINE:0:COMP_POINT} words=() word
  for word in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    if [[ ${#words[@]} == 0 || $line == [[:space:]]* ]]; then
      words+=("$word")
    else
      words[-1]+=$word
    fi
    line=${line#"${line%%[![:space:]]*}"}
    line=${line:${#word}}
  done

  local options='' arguments=() rest='' takes='' option='' count=0 i
  local -A values=()
)sh";

constexpr const char* kEnd = R"sh(  esac

  for ((i = 2; i < ${#words[@]} - 1; i++)); do
    word=${words[i]}
    if [[ $option ]]; then
      option=''
    elif [[ $word != -* ]]; then
      count=$((count + 1))
    elif [[ ${values[$word]+known} ]]; then
      option=$word
    fi
  done
  word=${words[-1]}
  if [[ ${#words[@]} == 2 ]]; then
    takes=$commands
    [[ $word != -* ]] || takes='--help --version'
  elif [[ $option ]]; then
    takes=${values[$option]}
  elif [[ $word == --*=* ]]; then
    takes=${values[${word%%=*}]-}
  elif [[ $word == -* ]]; then
    takes=$options
  else
    takes=${arguments[count]-${rest:-$options}}
  fi

  COMPREPLY=()
  if [[ $takes == FILE ]]; then
    compopt -o default
  else
    mapfile -t COMPREPLY < <(compgen -W "$takes" -- "$2")
  fi
}
complete -F _graze graze
)sh";

// An option's value is a file if the help shows it with an extension, as RESULT.h5.
std::string what_it_takes(const Option& option) {
  if (!option.words.empty()) return fmt::format("'{}'", fmt::join(option.words, " "));
  const std::size_t dot = option.value.find('.');
  const bool has_extension = dot != std::string::npos && !option.value.ends_with('.');
  return option.is_positional() || has_extension ? "FILE" : "''";
}

std::string case_of(const Command& command) {
  std::vector<std::string> options;
  std::vector<std::string> arguments;
  std::vector<std::string> values;
  std::string rest;
  for (const Option& option : command.options) {
    if (option.is_positional()) {
      arguments.push_back(what_it_takes(option));
      if (option.kind == Option::Kind::several) rest = "      rest=" + arguments.back() + '\n';
      continue;
    }
    for (const std::string& name : option.spellings()) {
      options.push_back(name);
      if (option.kind != Option::Kind::flag)
        values.push_back(fmt::format("[{}]={}", name, what_it_takes(option)));
    }
  }
  options.emplace_back("--help");
  return fmt::format(
      "    {})\n      options='{}'\n      arguments=({})\n      values=({})\n{}      ;;\n",
      command.name, fmt::join(options, " "), fmt::join(arguments, " "), fmt::join(values, " "),
      rest);
}

int print_completion(const Arguments& /*arguments*/) {
  std::vector<std::string> names;
  std::string cases;
  for (const Command& command : commands()) {
    names.push_back(command.name);
    cases += case_of(command);
  }
  std::cout << kStart
            << fmt::format("  local commands='{}'\n  case ${{words[1]}} in\n",
                           fmt::join(names, " "))
            << cases << kEnd;
  return 0;
}

}  // namespace

Command completion_command() {
  return {"completion", "Print the completion for bash", {}, Runtime::plain, print_completion};
}

}  // namespace graze::app
