#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <limits>
#include <memory>
#include <random>

#include "base/environment.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "options.h"
#include "report/text/change_table.h"
#include "report/text/change_text.h"
#include "report/text/curves.h"
#include "report/text/layout.h"
#include "report/text/terminal.h"
#include "results/out_folder.h"
#include "run/judging.h"
#include "run/selection.h"
#include "utc.h"

namespace vdmcheck {
namespace {

struct RunRequest {
  std::filesystem::path suite;
  std::vector<std::string> case_names;
  std::string label;
  std::optional<Shard> shard;
  std::string run_id;
  bool updates_baseline = false;
  bool resumes = false;
  bool no_reuse = false;
  bool explains = false;
  bool works_ahead = false;
  std::optional<std::filesystem::path> listing;
  RunSetup setup;
  Output output;

  // Only the first test of a ctest, and its verdict, read the whole suite and baseline, and list the run for
  // 'report'.
  bool is_later_test = false;

  bool names_verdict() const { return std::ranges::count(case_names, kVerdictName) > 0; }
};

std::string now_text() {
  return utc_text(std::time(nullptr), "%FT%TZ");
}

void warn_of_departed_cases(const Suite& suite, const Baseline& baseline) {
  std::set<std::string_view> names;
  for (const Case& entry : suite.cases) names.insert(entry.name);
  for (const auto& [name, record] : baseline) {
    if (names.contains(name)) continue;
    print_diagnostic(fmt::format("warning: the case '{}' has left the suite, but is still in {}", name,
                                 baseline_path(suite.path).string()));
  }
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
  asked->against = request.setup.against;
  if (request.setup.against.empty())
    asked->how_to_record = recording_command(suite, "", request.setup.variables);
  return asked;
}

// Under CTest, the verdict has a test of its own even if one case is all that it needs.
std::optional<VerdictRequest> verdict_request(const Suite& suite, const Selection& selection,
                                              const RunRequest& request) {
  if (!suite.verdict || request.updates_baseline) return std::nullopt;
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
  if (request.updates_baseline) {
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

// The processes that share an id are to run the whole suite between them.
void announce_run(const Suite& suite, const RunRequest& request, RunResults heading) {
  if (request.updates_baseline || request.is_later_test) return;
  heading.shard.reset();
  if (!request.run_id.empty()) {
    heading.selected = names_in(suite.cases);
    heading.selected_curves.clear();
    for (const RateCurve& curve : suite.curves) {
      if (curve.is_listed()) heading.selected_curves.push_back(curve.name);
    }
    heading.request = whole_request(suite, request);
  }
  write_manifest(request.setup.pictures.out, heading);
}

// The run, before it has results.
RunResults heading_of(const Suite& suite, const Selection& selection, const RunRequest& request) {
  RunResults run{.suite = suite.path,
                 .date = now_text(),
                 .label = request.label,
                 .shard = request.shard,
                 .request = verdict_request(suite, selection, request),
                 .externals = suite.externals,
                 .run_id = request.run_id};
  for (const Case* entry : selection.cases) run.selected.push_back(entry->name);
  for (const RateCurve* curve : selection.curves) run.selected_curves.push_back(curve->name);
  run.only_verdict = run.request && request.names_verdict() && request.case_names.size() == 1;
  if (run.run_id.empty()) run.run_id = fmt::format("{}-{:08x}", run.date, std::random_device()());
  return run;
}

// Prints each case as it ends.
std::vector<CaseResult> run_jobs(const Plan& plan, const Baseline& baseline, const RunResults& heading,
                                 size_t name_width, const RunRequest& request) {
  const Output& output = request.output;
  const Progress line("");
  const bool hides_passes = heading.only_verdict || (heading.has_anchor() && heading.owes_verdict());
  const auto print = [&](const CaseResult& result) {
    line.show("");
    if (hides_passes && result.status() == Status::pass) return;
    output.print(case_text(result, name_width, output.palette()));
    if (!heading.request && !request.updates_baseline)
      output.print(case_bd_rate_text(result, output.palette()));
    if (!result.assessment) print_diagnostic(fmt::format("{}: {}", result.name, result.error));
  };
  const auto show = [&line](const RunProgress& progress) { line.show(progress_text(progress)); };
  // A page shows every frame's figures, and a baseline has only some.
  const Store store({.resumes = request.resumes,
                     .reuses_anchors = !request.no_reuse,
                     .reuses_baseline = !request.no_reuse && !output.html},
                    heading);
  std::vector<CaseResult> results = run_plan(plan, store, baseline, {print, show});
  line.show("");
  for (size_t i = 0; i < results.size() && request.explains; ++i) {
    if (results[i].explanation.empty()) continue;
    print_diagnostic(fmt::format("{}{}: {}", plan.jobs[i].purpose == Purpose::anchor ? "the anchor of " : "",
                                 results[i].name, results[i].explanation));
  }
  return results;
}

Baseline baseline_of(const Plan& plan, const RunRequest& request) {
  if (plan.setup.held_to == HeldTo::anchor) return {};
  if (request.is_later_test) return read_baseline_for(plan);
  Baseline baseline = read_baseline(baseline_path(plan.suite.path), names_in(plan.suite.cases));
  warn_of_departed_cases(plan.suite, baseline);
  return baseline;
}

RunResults run_suite(const Suite& suite, const RunRequest& request) {
  Selection selection = select_entries(suite, request.case_names, request.updates_baseline);
  RunResults run = heading_of(suite, selection, request);
  if (request.shard) selection = shard_of(suite, selection, *request.shard);
  std::vector<WantedCase> wanted =
      wanted_cases(suite, selection, run.only_verdict ? Purpose::verdict : Purpose::report);
  if (request.works_ahead && request.setup.held_to == HeldTo::baseline &&
      !request.setup.pictures.need_own_pass() && !request.output.html)
    add_work_ahead(suite, wanted);
  const Plan plan = make_plan(suite, wanted, request.setup);
  const Baseline baseline = baseline_of(plan, request);
  announce_run(suite, request, run);
  run.cases = run_jobs(plan, baseline, run, name_column_width(selection.cases), request);
  run.curves = judge_curves(plan, selection.curves, run.cases, baseline);
  run.cases.resize(selection.cases.size());
  if (run.owes_verdict()) run.change = judge_change(run.request.value(), run.cases);
  write_curve_results(request.setup.pictures.out, run);
  run.run_id.clear();
  return run;
}

// CTest runs cases side by side, so the page of one goes in its own folder.
std::filesystem::path failure_folder(const RunRequest& request) {
  const std::filesystem::path& out = request.setup.pictures.out;
  return request.case_names.size() == 1 ? out / case_folder_name(request.case_names.front()) : out;
}

Suite read_suite_of(const RunRequest& request) {
  const RunSetup& setup = request.setup;
  if (request.updates_baseline && !setup.against.empty())
    throw Error("--against uses no baseline, so it cannot go with --update-baseline");
  if (request.is_later_test) return read_suite_around(request.suite, request.case_names.front());
  Suite suite =
      read_suite(request.suite, setup.against.empty() ? ComparedWith::baseline : ComparedWith::anchor);
  validate_against(suite, setup.against);
  Variables anchor_variables = setup.against;
  anchor_variables.insert(setup.variables.begin(), setup.variables.end());
  if (!setup.against.empty()) request.output.protect(input_paths(suite, anchor_variables));
  request.output.protect(input_paths(suite, setup.variables));
  warn_of_unused_variables(suite, setup.variables);
  return suite;
}

std::vector<std::string> unlisted_names(const Suite& suite, const std::filesystem::path& listing) {
  const std::string text = read_text(listing);
  const std::vector<std::string_view> lines = split(text, '\n');
  const std::set<std::string_view> listed(lines.begin(), lines.end());
  std::vector<std::string> names = listed_names(suite);
  std::erase_if(names, [&listed](const std::string& name) { return listed.contains(name); });
  return names;
}

ExitStatus report_run(const Suite& suite, const RunResults& whole, const RunRequest& request) {
  const Output& output = request.output;
  const PictureOptions& pictures = request.setup.pictures;
  const std::vector<CaseResult>& results = whole.cases;
  if (!whole.is_unchanged()) print_curves(whole, output);
  if (!whole.change) {
    for (const std::string& warning : same_code_warnings(results)) print_diagnostic("warning: " + warning);
  }
  if (request.updates_baseline) {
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
  const html::PageOptions options = page_options(request.setup.measure, pictures);
  output.write_page(page, options);
  if (status == Status::fail && (output.ctest || whole.verdict_status() == Status::fail))
    output.leave_failure_page(failure_folder(request), page, options);
  std::vector<const Assessment*> assessments;
  for (const CaseResult& result : results) {
    if (result.assessment) assessments.push_back(&*result.assessment);
  }
  finish_pictures(assessments, options);
  return exit_status(status);
}

ExitStatus run(RunRequest& request) {
  RunSetup& setup = request.setup;
  const std::filesystem::path& out = setup.pictures.out;
  if (!setup.against.empty()) setup.held_to = HeldTo::anchor;
  if (request.updates_baseline) setup.held_to = HeldTo::limits_only;
  request.output.begin({request.suite, baseline_path(request.suite)});
  validate(setup.pictures);
  if (request.listing && !request.case_names.empty()) throw Error("--unlisted cannot go with --case");
  if (request.works_ahead && request.run_id.empty()) throw Error("--ahead needs --run-id");
  discard_earlier_document(failure_page_path(failure_folder(request)));
  const bool is_listed = environment("_VDMCHECK_RUN") == request.run_id && has_manifest(out, request.run_id);
  request.is_later_test = is_listed && request.output.ctest && request.case_names.size() == 1 &&
                          !request.names_verdict() && setup.held_to == HeldTo::baseline;
  if (!is_listed) remove_manifest(out);
  try {
    const Suite suite = read_suite_of(request);
    if (request.listing) request.case_names = unlisted_names(suite, *request.listing);
    if (!request.listing || !request.case_names.empty())
      return report_run(suite, run_suite(suite, request), request);
    request.output.print("Every case of the suite was listed.\n");
    return ExitStatus::passed;
  } catch (const Error& error) {
    // So that 'report' does not sum up the run's other suites as if they were all.
    if (!request.run_id.empty() && !has_manifest(out, request.run_id))
      write_failed_manifest(out, {.suite = request.suite, .date = now_text(), .run_id = request.run_id},
                            error.what());
    throw;
  }
}

OptionGroup case_options(RunRequest& request) {
  return {"Cases",
          {{"--case",
            {Value::Kind::case_name, "NAME"},
            "Run only the case or rate curve of this name, or what 'verdict' needs",
            [&request](const std::string& name) { request.case_names.push_back(name); },
            Option::Count::many},
           variable_option(request.setup.variables),
           {"--against", Value::text("NAME=VALUE"),
            "Judge against an anchor that has this value, not against the baseline",
            set_variable(request.setup.against), Option::Count::many},
           {"--update-baseline",
            {},
            "Record the cases that keep their limits as the new baseline",
            switch_on(request.updates_baseline)},
           {.name = "--no-reuse",
            .help = "Run the anchor again, and measure even the encodes that are those of the baseline",
            .set = switch_on(request.no_reuse),
            .environment = "VDMCHECK_NO_REUSE"}}};
}

OptionGroup nightly_options(RunRequest& request) {
  return {"Long runs",
          {{"--shard", Value::text("K/N"), "Run only part K of N of the cases; K counts from 1",
            [&request](const std::string& text) { request.shard = parse_shard(text); }},
           {"--resume",
            {},
            "Only judge again the cases in --out whose inputs and commands are unchanged",
            switch_on(request.resumes)},
           {"--explain", {}, "Say why each case and anchor ran, or did not", switch_on(request.explains)},
           {"--run-id", Value::text("TEXT"),
            "Marks the results of one run; '--case verdict' reuses those with its mark",
            store_in(request.run_id)},
           {"--ahead",
            {},
            "With --run-id and one --case, also run its sweep's later rates for their own tests",
            switch_on(request.works_ahead)},
           {"--unlisted", Value::file(), "Run only what this earlier output of 'list' lacks",
            store_in(request.listing)},
           {"--label", Value::text("TEXT"), "A name for this run in its results, such as a commit",
            store_in(request.label)},
           {"--jobs", Value::text("N"), "The most cases to run at once; default one a thread",
            store_whole(request.setup.most_jobs, 1, std::numeric_limits<int>::max())}}};
}

}  // namespace

Command run_command() {
  const auto request = std::make_shared<RunRequest>();
  RunSetup& setup = request->setup;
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
  command.add(gate_options(request->output, setup.pictures));
  command.add(map_options(setup.pictures));
  command.add(stage_options(setup.pictures));
  command.add(backend_options(setup.measure));
  return command;
}

}  // namespace vdmcheck
