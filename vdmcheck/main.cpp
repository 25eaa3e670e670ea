#include <csignal>
#include <cstdlib>
#include <exception>
#include <new>

#include "command.h"
#include "gl/watchdog.h"
#include "report/text/console.h"

int main(int argc, char** argv) {
  using namespace vdmcheck;
  // A closed pipe or a file size limit is then a failed write, with a message and exit status 2.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // If it was left ignored by the parent, no encoder's exit status could be had.
  std::signal(SIGCHLD, SIG_DFL);
  // On a software device zink 22.3 compiles uniforms into a program, and then runs it with stale ones.
  setenv("ZINK_INLINE_UNIFORMS", "false", 0);
  gl::Watchdog::allow([](const std::string& message) {
    print_diagnostic(message);
    std::_Exit(static_cast<int>(ExitStatus::error));
  });
  try {
    const std::vector<Command> commands = all_commands();
    const Command* command = parse_command_line(commands, argc, argv);
    return static_cast<int>(command != nullptr ? command->run() : ExitStatus::passed);
  } catch (const std::bad_alloc&) {
    print_diagnostic("out of memory");
  } catch (const std::exception& error) {
    print_diagnostic(error.what());
  }
  return static_cast<int>(ExitStatus::error);
}
