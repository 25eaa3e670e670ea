#include "run/runner.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "run/case_run.h"

namespace vdmcheck {

std::string recording_command(const Suite& suite, std::string_view case_name, const Variables& variables) {
  std::vector<std::string> words = {"vdmcheck", "run", suite.path.string()};
  if (!case_name.empty()) words.push_back(fmt::format("--case={}", case_name));
  for (const auto& [name, value] : variables) {
    words.insert(words.end(), {"--var", fmt::format("{}={}", name, value)});
  }
  return shown_command(words) + " --update-baseline";
}

CaseResult run_case(const Suite& suite, const Case& entry, const Baseline& baseline,
                    const RunOptions& options) {
  CaseRun run(suite, entry, options);
  run.lock_folder();
  run.start(&baseline, options.measure.threads);
  return run.finish(baseline, options.old_side, options.measure.threads);
}

std::string record_passed(const Suite& suite, const std::vector<CaseResult>& results) {
  Baseline records;
  for (const CaseResult& result : results) {
    if (result.assessment && result.status() == Status::pass) {
      records[result.name] = make_record(result.assessment->measurement);
    }
  }
  const std::filesystem::path path = baseline_path(suite.path);
  const Baseline before = records.empty() ? Baseline{} : update_baseline(path, records);
  return fmt::format("{}recorded {} in {}\n", describe_changes(before, records),
                     counted(records.size(), "case"), path.string());
}

}  // namespace vdmcheck
