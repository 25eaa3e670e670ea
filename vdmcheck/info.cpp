#include <memory>

#include "base/files.h"
#include "options.h"
#include "report/text/terminal.h"

namespace vdmcheck {
namespace {

ExitStatus print_info(const Settings& settings) {
  write_stdout("vdmcheck   " VDMCHECK_VERSION "\n" + capabilities_text(capabilities(), settings.displays));
  return ExitStatus::passed;
}

}  // namespace

Command info_command() {
  const auto settings = std::make_shared<Settings>();
  return {
      .name = "info",
      .summary = "Print the backends, models, displays and decoders that can be used",
      .groups = {{"Options", {displays_option(*settings)}}},
      .examples = {{"See which backend auto would take", "vdmcheck info"},
                   {"See the displays that a suite declares too", "vdmcheck info --displays quality.toml"}},
      .run = [settings] { return print_info(*settings); }};
}

}  // namespace vdmcheck
