#include "run/runner.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "run/case_run.h"

namespace vdmcheck {
namespace {

constexpr size_t kLongestFolderName = 100;

bool is_plain_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || std::string_view("._-+=").find(letter) != std::string_view::npos;
}

}  // namespace

std::string case_folder_name(std::string_view case_name) {
  std::string name(case_name.substr(0, kLongestFolderName));
  std::replace_if(name.begin(), name.end(), std::not_fn(is_plain_letter), '_');
  if (name.starts_with('.')) name[0] = '_';
  // No name that is kept as it is has a '~'.
  return name == case_name ? name : fmt::format("{}~{:016x}", name, stable_hash(case_name));
}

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
