// The only file that knows CLI11, which is slow to compile.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/environment.h"
#include "base/error.h"
#include "base/files.h"
#include "base/names.h"
#include "command.h"
#include "help.h"

namespace vdmcheck {
namespace {

void declare_option(CLI::App& parser, const Option& option) {
  if (option.value.kind == Value::Kind::none) {
    parser.add_flag(option.name)->disable_flag_override();
    return;
  }
  CLI::Option* declared = parser.add_option(option.name)
                              ->required(option.is_argument() && option.count != Option::Count::optional);
  declared->type_name(value_label(option));
  if (option.count == Option::Count::many) declared->take_all();
  if (option.count == Option::Count::many && option.is_argument())
    declared->expected(1, -1)->allow_extra_args();
}

void declare_command(CLI::App& program, const Command& command) {
  CLI::App& parser = *program.add_subcommand(std::string(command.name));
  for (const Option& option : command.options()) declare_option(parser, option);
}

std::string help_asked_for(const CLI::App& program, std::span<const Command> commands) {
  const std::vector<CLI::App*> named = program.get_subcommands();
  if (named.empty()) return program_help(commands);
  return command_help(find_named("command", named.front()->get_name(), commands));
}

void set_options(const Command& command, const CLI::App& parser) {
  for (const Option& option : command.options()) {
    const std::vector<std::string>& values = parser.get_option(option.name)->results();
    for (const std::string& value : values) set_option(option, option.name, value);
    if (!values.empty() || option.environment.empty()) continue;
    if (const auto inherited = environment(std::string(option.environment).c_str()))
      set_option(option, option.environment, *inherited);
  }
}

// A mistyped option is named before whatever else it upset.
[[noreturn]] void reject_usage(const Command& command, const CLI::App& parser, std::string cause) {
  std::vector<std::string_view> names = {"--help"};
  const std::vector<Option> options = command.options();
  for (const Option& option : options) names.push_back(option.name);
  for (const std::string& word : parser.remaining()) {
    if (!word.starts_with("--") || word == "--") continue;
    cause = unknown_name_message("option", word.substr(0, word.find('=')), names);
    break;
  }
  throw Error("{}\nSee 'vdmcheck {} --help'.", cause, command.name);
}

}  // namespace

const Command* parse_command_line(std::span<const Command> commands, int argc, const char* const* argv) {
  if (argc < 2) throw Error("a command is needed\n\n{}", program_help(commands));
  CLI::App program("", "vdmcheck");
  program.set_version_flag("--version", "vdmcheck " VDMCHECK_VERSION);
  program.require_subcommand(1);
  for (const Command& command : commands) declare_command(program, command);

  std::string misuse;
  try {
    program.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    write_stdout(fmt::format("{}\n", version.what()));
    return nullptr;
  } catch (const CLI::CallForHelp&) {
    write_stdout(help_asked_for(program, commands));
    return nullptr;
  } catch (const CLI::ParseError& error) {
    misuse = error.what();
  }
  const Command& command = find_named("command", argv[1], commands);
  const CLI::App& parser = *program.get_subcommand(std::string(command.name));
  if (!misuse.empty()) reject_usage(command, parser, misuse);
  set_options(command, parser);
  return &command;
}

}  // namespace vdmcheck
