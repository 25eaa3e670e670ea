#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <limits>
#include <memory>
#include <random>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "options.h"
#include "report/text/change_table.h"
#include "report/text/change_text.h"
#include "report/text/curves.h"
#include "report/text/layout.h"
#include "report/text/terminal.h"
#include "results/json.h"
#include "results/out_folder.h"
#include "run/curves.h"
#include "run/old_side.h"
#include "run/schedule.h"
#include "run/selection.h"
#include "utc.h"

namespace vdmcheck {
namespace {

struct RunRequest {
  std::filesystem::path suite;
  std::vector<std::string> case_names;
  std::string label;
  std::optional<Shard> shard;
  Variables against;
  RunOptions options;
  Output output;

  bool names_verdict() const { return std::ranges::count(case_names, kVerdictName) > 0; }
};

void warn_of_departed_cases(const Suite& suite, const Baseline& baseline) {
  std::set<std::string_view> names;
  for (const Case& entry : suite.cases) names.insert(entry.name);
  for (const auto& [name, record] : baseline) {
    if (names.contains(name)) continue;
    print_diagnostic(fmt::format("warning: the case '{}' has left the suite, but is still in {}", name,
                                 baseline_path(suite.path).string()));
  }
}

// A case's own file is the results of a run of that case alone.
RunOptions keeping_results(RunOptions options, const RunResults& heading) {
  options.write_result = [&heading](const std::filesystem::path& path, const CaseResult& result) {
    write_atomically(path, run_json({.suite = heading.suite,
                                     .cases = {result},
                                     .date = heading.date,
                                     .label = heading.label,
                                     .externals = heading.externals}));
  };
  options.read_result = [](const std::filesystem::path& path) {
    RunResults kept = read_results(path);
    return kept.cases.size() == 1 ? std::move(kept.cases.front()) : CaseResult{};
  };
  return options;
}

void print_curves(const RunResults& results, const Output& output) {
  output.print(curves_text(results.curves, output.palette()) + curves_summary_text(results.curves));
  const bool is_error = run_status(results.cases, results.curves) == Status::error;
  for (const CurveResult& curve : results.curves) {
    if (curve.is_error || (is_error && results.cases.empty() && !curve.reason.empty())) {
      print_diagnostic(fmt::format("{}: {}", curve.name, curve.reason));
    }
  }
}

std::optional<VerdictRequest> whole_request(const Suite& suite, const RunRequest& request) {
  std::optional<VerdictRequest> asked = suite.verdict;
  if (!asked) return std::nullopt;
  asked->against = request.against;
  if (request.against.empty()) asked->how_to_record = recording_command(suite, "", request.options.variables);
  return asked;
}

// Under CTest, the verdict has a test of its own even if one case is all that it needs.
std::optional<VerdictRequest> verdict_request(const Suite& suite, const Selection& selection,
                                              const RunRequest& request) {
  if (!suite.verdict || request.options.recording) return std::nullopt;
  const auto judged = std::ranges::count(selection.cases, Judge::efficiency,
                                         [](const Case* entry) { return entry->rules.judge; });
  if (!selection.verdict && (request.output.ctest || judged < std::ssize(suite.verdict->cases)))
    return std::nullopt;
  return whole_request(suite, request);
}

void print_verdict(const Suite& suite, const RunResults& results, const RunRequest& request) {
  const Output& output = request.output;
  if (!suite.verdict) return;
  std::optional<std::string> note;
  if (request.options.recording) {
    note = too_small_note(*suite.verdict, results.cases);
  } else if (results.owes_verdict()) {
    if (results.change && results.has_anchor() && !results.is_unchanged())
      output.print('\n' + change_table_text(*results.change, output.palette()));
    output.print(change_text(results, output.palette()));
  } else if (results.request) {
    note = "'vdmcheck report' gives the verdict, from the results of all shards.";
  } else if (!output.ctest) {
    note = "There is no verdict on the change, as that needs every case.";
  }
  if (note) output.print(note_lines(std::vector{*note}, "", output.palette()));
}

// Returns the run's id. The processes that share one are to run the whole suite between them.
std::string announce_run(const Suite& suite, const RunRequest& request, RunResults heading) {
  heading.shard.reset();
  heading.run_id = request.options.run_id;
  if (heading.run_id.empty()) {
    heading.run_id = fmt::format("{}-{:08x}", heading.date, std::random_device()());
  } else {
    heading.selected = names_in(suite.cases);
    heading.selected_curves.clear();
    for (const RateCurve& curve : suite.curves) {
      if (curve.is_listed()) heading.selected_curves.push_back(curve.name);
    }
    heading.request = whole_request(suite, request);
  }
  if (!request.options.recording) write_manifest(request.options.pictures.out, heading);
  return heading.run_id;
}

RunResults run_suite(const Suite& suite, const RunRequest& request) {
  RunResults results{.suite = suite.path,
                     .date = utc_text(std::time(nullptr), "%FT%TZ"),
                     .label = request.label,
                     .shard = request.shard,
                     .externals = suite.externals};
  Selection selection = select_entries(suite, request.case_names, request.options.recording);
  for (const Case* entry : selection.cases) results.selected.push_back(entry->name);
  for (const RateCurve* curve : selection.curves) results.selected_curves.push_back(curve->name);
  results.request = verdict_request(suite, selection, request);
  results.only_verdict = results.request && request.names_verdict() && request.case_names.size() == 1;
  if (request.shard) selection = shard_of(suite, selection, *request.shard);
  RunOptions options = keeping_results(request.options, results);
  options.pictures.leaves_heat_maps =
      (request.output.ctest || request.output.html) && selection.curves.empty();
  if (request.output.html) options.must_measure = true;
  options.run_id = announce_run(suite, request, results);
  const Progress line("");
  std::optional<OldSide> old_side;
  if (!request.against.empty()) {
    old_side = begin_old_side(
        suite, selection, request.against, options,
        [&line](const RunProgress& progress) { line.show("old side " + progress_text(progress)); });
  }
  Baseline baseline = old_side ? baseline_of(old_side->results) : read_baseline(baseline_path(suite.path));
  warn_of_departed_cases(suite, baseline);

  const size_t name_width = name_column_width(selection.cases);
  const bool hides_passes = results.only_verdict || (results.has_anchor() && results.owes_verdict());
  const auto print = [&](const CaseResult& result) {
    line.show("");
    if (hides_passes && result.status() == Status::pass) return;
    request.output.print(case_text(result, name_width, request.output.palette()));
    if (!results.request && !request.options.recording)
      request.output.print(case_bd_rate_text(result, request.output.palette()));
    if (!result.assessment) print_diagnostic(fmt::format("{}: {}", result.name, result.error));
  };
  const auto show = [&line](const RunProgress& progress) { line.show(progress_text(progress)); };
  options.gathers = results.only_verdict;
  results.cases =
      run_cases(suite, selection.cases, baseline, options, {print, show}, old_side ? &*old_side : nullptr);
  if (old_side) {
    options.old_side = old_side->results;
    baseline = baseline_of(old_side->results);
  }
  results.curves = run_curves(suite, selection.curves, results.cases, baseline, options);
  if (results.owes_verdict()) results.change = judge_change(results.request.value(), results.cases);
  write_curve_results(options.pictures.out, results, options.run_id);
  line.show("");
  if (!results.is_unchanged()) print_curves(results, request.output);
  return results;
}

// CTest runs cases side by side, so the page of one goes in its own folder.
std::filesystem::path failure_folder(const RunRequest& request) {
  const std::filesystem::path& out = request.options.pictures.out;
  return request.case_names.size() == 1 ? out / case_folder_name(request.case_names.front()) : out;
}

ExitStatus run(const RunRequest& request) {
  const Output& output = request.output;
  output.begin({request.suite, baseline_path(request.suite)});
  const PictureOptions& pictures = request.options.pictures;
  validate(pictures);
  discard_earlier_document(failure_page_path(failure_folder(request)));
  remove_manifest(pictures.out);
  if (request.options.recording && !request.against.empty())
    throw Error("--against uses no baseline, so it cannot go with --update-baseline");
  const Suite suite =
      read_suite(request.suite, request.against.empty() ? ComparedWith::baseline : ComparedWith::anchor);
  validate_against(suite, request.against);
  Variables old_variables = request.against;
  old_variables.insert(request.options.variables.begin(), request.options.variables.end());
  if (!request.against.empty()) output.protect(input_paths(suite, old_variables));
  output.protect(input_paths(suite, request.options.variables));
  warn_of_unused_variables(suite, request.options.variables);

  const RunResults whole = run_suite(suite, request);
  const std::vector<CaseResult>& results = whole.cases;
  if (request.options.recording) {
    const std::string changes = record_passed(suite, results);
    for (const std::string_view line : split(trim(changes), '\n')) output.print(printable(line) + '\n');
  }
  if (!results.empty() && !whole.is_unchanged()) output.print(run_summary_text(results, output.palette()));
  print_verdict(suite, whole, request);
  const History history = make_history({whole});
  output.write_reports(history);
  const Status status = whole.status();
  if (status == Status::pass) output.print_folders(pictures);
  const auto page = [&history](const auto& options) { return html::run_page(history, options); };
  const html::PageOptions options = page_options(request.options.measure, pictures);
  output.write_page(page, options);
  if (status == Status::fail && (output.ctest || whole.verdict_status() == Status::fail))
    output.leave_failure_page(failure_folder(request), page, options);
  for (const CaseResult& result : results) {
    if (result.assessment) finish_heat_maps(*result.assessment, options);
  }
  return exit_status(status);
}

OptionGroup case_options(RunRequest& request) {
  return {"Cases",
          {{"--case",
            {Value::Kind::case_name, "NAME"},
            "Run only the case or rate curve of this name, or what 'verdict' needs",
            [&request](const std::string& name) { request.case_names.push_back(name); },
            Option::Count::many},
           variable_option(request.options.variables),
           {"--against", Value::text("NAME=VALUE"),
            "Judge against an old side that has this value, not against the baseline",
            set_variable(request.against), Option::Count::many},
           {"--update-baseline",
            {},
            "Record the cases that keep their limits as the new baseline",
            switch_on(request.options.recording)},
           {.name = "--no-reuse",
            .help = "Measure even the encodes that are those of the baseline",
            .set = switch_on(request.options.must_measure),
            .environment = "VDMCHECK_NO_REUSE"}}};
}

OptionGroup nightly_options(RunRequest& request) {
  return {"Long runs",
          {{"--shard", Value::text("K/N"), "Run only part K of N of the cases; K counts from 1",
            [&request](const std::string& text) { request.shard = parse_shard(text); }},
           {"--resume",
            {},
            "Only judge again the cases in --out whose inputs and commands are unchanged",
            switch_on(request.options.resume)},
           {"--run-id", Value::text("TEXT"),
            "Marks the results of one run; '--case verdict' reuses those with its mark",
            store_in(request.options.run_id)},
           {"--label", Value::text("TEXT"), "A name for this run in its results, such as a commit",
            store_in(request.label)},
           {"--jobs", Value::text("N"), "The most cases to run at once; default one a thread",
            store_whole(request.options.jobs, 1, std::numeric_limits<int>::max())}}};
}

}  // namespace

Command run_command() {
  const auto request = std::make_shared<RunRequest>();
  RunOptions& options = request->options;
  Command command{
      .name = "run",
      .summary = "Run a suite's cases and judge them",
      .groups = {{kArgumentsTitle,
                  {{"SUITE", Value::file(), "The suite's TOML file", store_in(request->suite)}}},
                 case_options(*request),
                 nightly_options(*request)},
      .examples = {{"Record the baseline, to commit beside the suite",
                    "vdmcheck run quality.toml --var encoder=build/myenc --update-baseline"},
                   {"Compare two builds",
                    "vdmcheck run quality.toml --var encoder=new/myenc --against encoder=old/myenc"},
                   {"Look into one case", "vdmcheck run quality.toml --case harbour --html harbour.html"},
                   {"Run a quarter of a night's cases",
                    "vdmcheck run quality.toml --shard 1/4 --resume --json shards/1.json"}},
      .run = [request] { return run(*request); }};
  command.add(document_options(request->output));
  command.add(report_options(request->output));
  command.add(gate_options(request->output, options.pictures));
  command.add(map_options(options.pictures));
  command.add(stage_options(options.pictures));
  command.add(backend_options(options.measure));
  return command;
}

}  // namespace vdmcheck
