#pragma once

#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "base/seconds.h"

namespace vdmcheck {

struct Process {
  std::vector<std::string> arguments;  // not empty; the first is looked up in PATH unless it has a slash
  std::filesystem::path folder;        // its working folder
  std::filesystem::path log;           // takes its standard output and error: see base/bounded_log.h
  Seconds timeout;
  std::stop_token stop;  // ends it early
};

// Runs it to its end, with no shell and no input. It and its children are killed when it ends, at the
// timeout, and when this process is interrupted. Returns what went wrong: "exited with status 3".
// Several threads may call it at once.
[[nodiscard]] std::optional<std::string> run_process(const Process& process);

}  // namespace vdmcheck
