#include <fmt/core.h>
#include <memory>

#include "base/files.h"
#include "options.h"
#include "suite/suite.h"

namespace vdmcheck {
namespace {

ExitStatus list_cases(const std::filesystem::path& path) {
  const Suite suite = read_suite(path);
  std::string text;
  for (const Case& entry : suite.cases) text += entry.name + '\n';
  for (const RateCurve& curve : suite.curves) {
    if (curve.is_listed()) text += curve.name + '\n';
  }
  if (suite.verdict) text += fmt::format("{}\n", kVerdictName);
  write_stdout(text);
  return ExitStatus::passed;
}

}  // namespace

Command list_command() {
  const auto suite = std::make_shared<std::filesystem::path>();
  return {
      .name = "list",
      .summary = "Print a suite's case names and then its rate curves and verdict, one a line",
      .groups = {{kArgumentsTitle, {{"SUITE", Value::file(), "The suite's TOML file", store_in(*suite)}}}},
      .examples = {{"Check a suite without running it, and see what --case takes",
                    "vdmcheck list quality.toml"}},
      .run = [suite] { return list_cases(*suite); }};
}

}  // namespace vdmcheck
