#include "results/out_folder.h"

#include <algorithm>
#include <cctype>
#include <tuple>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "results/json.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

// No case's folder has such a name.
constexpr std::string_view kManifestFile = "~run.json";
constexpr std::string_view kCurveFile = "curve.json";
constexpr std::string_view kNotRun = "it was not run this time";

constexpr size_t kLongestFolderName = 100;

bool is_plain_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || std::string_view("._-+=").find(letter) != std::string_view::npos;
}

RunResults kept_results(const fs::path& out, const std::string& name, std::string_view file) {
  const fs::path path = out / case_folder_name(name) / file;
  return fs::exists(path) ? read_results(path) : RunResults();
}

void gather_results(const fs::path& out, RunResults& run) {
  for (const std::string& name : run.selected) {
    RunResults kept = kept_results(out, name, kResultFile);
    const bool is_current = kept.cases.size() == 1 && kept.cases[0].run_id == run.run_id;
    CaseResult& result = run.cases.emplace_back(
        is_current ? std::move(kept.cases[0]) : CaseResult{.name = name, .error = std::string(kNotRun)});
    result.causes = {};
    result.run_id.clear();
  }
  for (const std::string& name : run.selected_curves) {
    RunResults kept = kept_results(out, name, kCurveFile);
    const bool is_current = kept.curves.size() == 1 && kept.run_id == run.run_id;
    run.curves.push_back(is_current
                             ? std::move(kept.curves[0])
                             : CurveResult{.name = name, .reason = std::string(kNotRun), .is_error = true});
  }
  if (run.request) run.change = judge_change(*run.request, run.cases);
  run.run_id.clear();
}

// Names become those of CTest: "suite.case".
void qualify_names(const std::string& suite, RunResults& run) {
  const auto qualify = [&suite](std::string& name) {
    if (name != suite) name = fmt::format("{}.{}", suite, name);
  };
  std::ranges::for_each(run.selected, qualify);
  std::ranges::for_each(run.selected_curves, qualify);
  if (run.request) std::ranges::for_each(run.request->cases, qualify);
  for (CaseResult& result : run.cases) {
    qualify(result.name);
    if (!result.assessment || !result.assessment->verdict.rd) continue;
    RdPair& rd = *result.assessment->verdict.rd;
    qualify(rd.clip);
    if (rd.clip_class.empty()) rd.clip_class = suite;
  }
  for (CurveResult& curve : run.curves) {
    qualify(curve.name);
    for (CurvePoint& point : curve.points) qualify(point.name);
  }
}

template <class T>
void append_all(std::vector<T>& to, std::vector<T>& from) {
  std::ranges::move(from, std::back_inserter(to));
}

// The figures are of all clips, but one suite's gain must not hide another's loss.
RunResults join_suites(const fs::path& folder, std::vector<ResultsFile>& suites) {
  RunResults all{.suite = fs::weakly_canonical(folder), .date = suites.front().results.date};
  std::vector<ResultsFile*> files(suites.size());
  std::ranges::transform(suites, files.begin(), [](ResultsFile& file) { return &file; });
  all.externals = joined_externals(files);
  VerdictRequest request{.tolerances = {{Metric::pqr_mean, 0}}};
  Change worst{.outcome = Outcome::identical, .passed = true};
  bool has_verdicts = true;
  for (auto& [path, run, notes] : suites) {
    const std::string name = path.parent_path().filename().string();
    qualify_names(name, run);
    append_all(all.cases, run.cases);
    append_all(all.selected, run.selected);
    append_all(all.curves, run.curves);
    append_all(all.selected_curves, run.selected_curves);
    if (!run.request) continue;
    append_all(request.cases, run.request->cases);
    has_verdicts = has_verdicts && run.change;
    if (!run.change) continue;
    worst.outcome = std::max(worst.outcome, run.change->outcome);
    worst.passed = worst.passed && run.change->passed;
    const auto place = run.change->passed ? worst.reasons.size() : 0;
    for (std::string& reason : run.change->reasons) reason = fmt::format("{}: {}", name, reason);
    worst.reasons.insert(worst.reasons.begin() + static_cast<ptrdiff_t>(place), run.change->reasons.begin(),
                         run.change->reasons.end());
    for (const std::string& note : run.change->notes)
      worst.notes.push_back(fmt::format("{}: {}", name, note));
  }
  if (request.cases.empty()) return all;
  all.request = request;
  if (has_verdicts) all.change = judge_change(request, all.cases);
  if (auto& change = all.change) {
    std::tie(change->outcome, change->passed, change->reasons, change->notes) =
        std::tie(worst.outcome, worst.passed, worst.reasons, worst.notes);
  }
  return all;
}

}  // namespace

std::string case_folder_name(std::string_view case_name) {
  std::string name(case_name.substr(0, kLongestFolderName));
  std::replace_if(name.begin(), name.end(), std::not_fn(is_plain_letter), '_');
  if (name.starts_with('.')) name[0] = '_';
  // No name that is kept as it is has a '~'.
  return name == case_name ? name : fmt::format("{}~{:016x}", name, stable_hash(case_name));
}

bool continues_run(std::string_view run_id, std::string_view earlier_id) {
  // cmake/vdmcheckRun.cmake adds this each time.
  constexpr std::string_view kRerun = "~rerun";
  while (run_id.ends_with(kRerun)) {
    run_id.remove_suffix(kRerun.size());
    if (run_id == earlier_id) return true;
  }
  return false;
}

void write_manifest(const fs::path& out, const RunResults& run) {
  write_output(out / kManifestFile, run_json(run));
}

void remove_manifest(const fs::path& out) {
  std::error_code ignored;
  if (fs::is_directory(out, ignored)) remove_file(out / kManifestFile);
}

void write_curve_results(const fs::path& out, const RunResults& run) {
  for (const CurveResult& curve : run.curves) {
    write_output(out / case_folder_name(curve.name) / kCurveFile, run_json({.suite = run.suite,
                                                                            .date = run.date,
                                                                            .curves = {curve},
                                                                            .externals = run.externals,
                                                                            .run_id = run.run_id}));
  }
}

std::optional<ResultsFile> read_out_folder(const fs::path& folder) {
  std::vector<ResultsFile> suites;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().filename() == kManifestFile)
      suites.push_back({entry.path(), read_results(entry.path())});
  }
  if (suites.empty()) return std::nullopt;
  std::ranges::sort(suites, {}, &ResultsFile::path);
  // Dates are in whole seconds.
  const auto age = [](const ResultsFile& file) {
    return std::pair(file.results.date, fs::last_write_time(file.path));
  };
  const std::string latest = std::ranges::max_element(suites, {}, age)->results.run_id;
  ResultsFile whole;
  std::erase_if(suites, [&](const ResultsFile& file) {
    if (file.results.run_id == latest) return false;
    whole.notes.push_back(
        fmt::format("{} is left out, as it is from an earlier run", file.path.parent_path().string()));
    return true;
  });
  for (ResultsFile& file : suites) gather_results(file.path.parent_path(), file.results);
  whole.path = suites.front().path;
  whole.results = suites.size() == 1 ? std::move(suites.front().results) : join_suites(folder, suites);
  whole.results.shows_every_row = true;
  return whole;
}

}  // namespace vdmcheck
