// The man page, from the declarations of the commands and of the study file's keys.
#include <fmt/format.h>

#include <algorithm>

#include "beam/built_in.hpp"
#include "command_line.hpp"
#include "config/schema.hpp"

namespace graze::app {
namespace {

// As one line of roff, on which `code` is bold.
std::string roff(std::string_view text) {
  std::string line = text.starts_with('.') ? "\\&" : "";
  bool bold = false;
  for (const char c : text) {
    static const std::map<char, std::string_view> escapes{
        {'-', "\\-"},   {'\\', "\\e"},  {'\'', "\\(aq"}, {'"', "\\(dq"},
        {'^', "\\(ha"}, {'~', "\\(ti"}, {'\n', " "}};
    if (c == '`') {
      bold = !bold;
      line += bold ? "\\fB" : "\\fR";
    } else if (const auto escape = escapes.find(c); escape != escapes.end()) {
      line += escape->second;
    } else {
      line += c;
    }
  }
  return line;
}

std::string with_value(const Option& option, const std::string& name) {
  if (option.is_positional()) return "\\fI" + roff(name) + "\\fR";
  return roff('`' + name + '`') +
         (option.value.empty() ? "" : " \\fI" + roff(option.value) + "\\fR");
}

std::string synopsis(const Command& command) {
  std::string line = roff("`graze " + command.name + '`');
  bool more = false;
  for (const Option& option : command.options) {
    const bool several = option.kind == Option::Kind::several;
    if (option.kind != Option::Kind::required && !several) {
      more = true;
      continue;
    }
    line += ' ' + with_value(option, option.spellings().front()) + (several ? "..." : "");
  }
  return line + (more ? " [\\fIoptions\\fR]" : "");
}

std::string command_section(const Command& command) {
  std::string text = fmt::format(".SS graze {}\n{}.\n", command.name, roff(command.summary));
  if (command.runtime != Runtime::plain) text += roff(kPetscOptions) + '\n';
  for (const Option& option : command.options) {
    std::string names;
    for (const std::string& name : option.spellings()) names += (names.empty() ? "" : ", ") + name;
    text += fmt::format(".TP\n{}\n{}.{}\n", with_value(option, names), roff(option.help),
                        option.kind == Option::Kind::repeated ? " May be repeated." : "");
  }
  return text;
}

std::string key_list(const std::vector<config::StudyKey>& keys) {
  std::string text;
  for (const config::StudyKey& key : keys) {
    text +=
        fmt::format(".TP\n\\fB{}\\fR: {}\n{}\n{}.\n", key.name, roff(key.form),
                    roff(config::without_links(key.description)),
                    key.default_value.empty() ? "Required" : "Default: " + roff(key.default_value));
  }
  return text;
}

int print_manual(const Arguments& /*arguments*/) {
  std::cout << fmt::format(
      ".TH GRAZE 1 \"\" \"{}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\ngraze \\- {}\n"
      ".SH SYNOPSIS\n",
      program_version(), roff(kPurpose));
  for (const Command& command : commands()) std::cout << synopsis(command) << "\n.br\n";
  std::cout << roff("`graze` [command] `--help`") << "\n.br\n"
            << roff("`graze --version`") << "\n.SH COMMANDS\n";
  for (const Command& command : commands()) std::cout << command_section(command);
  std::cout << ".SH STUDY FILE\nA study file is YAML.\n.SS Keys at the top only\n"
            << key_list(config::file_keys(beam::built_in()))
            << ".SS Keys of a study\nAt the top of the file, each is the default for all studies.\n"
            << key_list(config::study_keys()) << ".SH EXIT STATUS\n"
            << roff(kExitStatuses) << "\n.SH SEE ALSO\n"
            << roff(
                   "`graze-report --help`, for figures. The full manual is in share/doc/graze, "
                   "and examples are in share/graze/configs, under the installation's prefix.")
            << '\n';
  return 0;
}

}  // namespace

Command manual_command() {
  return {"manual", "Print the man page, as roff", {}, Runtime::plain, print_manual};
}

}  // namespace graze::app
