#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "report/ci/escape.h"
#include "report/ci/formats.h"
#include "report/results/status_names.h"
#include "report/text/change_text.h"
#include "report/text/curves.h"
#include "report/text/wording.h"

namespace vdmcheck {
namespace {

// All the sections together stay within the 65,536 characters of a comment on GitHub.
constexpr size_t kSectionBytes = 12000;
constexpr size_t kDetailBytes = 2000;
constexpr std::array kTableMetrics = {Metric::pqr, Metric::psnr_y, Metric::bytes};

// As many of the items as fit, and a count of the others.
std::string markdown_section(std::string_view heading, const std::vector<std::string>& items) {
  if (items.empty()) return "";
  std::string text = fmt::format("\n{}", heading);
  size_t shown = 0;
  while (shown < items.size() && text.size() + items[shown].size() <= kSectionBytes) text += items[shown++];
  return shown == items.size() ? text : text + fmt::format("\n{} more are left out.\n", items.size() - shown);
}

std::string markdown_status(Status status) {
  return fmt::format("{0}{1}{0}", status == Status::pass ? "" : "**", status_name(status));
}

std::string markdown_details(std::string_view details) {
  const std::string_view cut = details.size() > kDetailBytes ? " [...]" : "";
  return '\n' + markdown_block(fmt::format("{}{}", details.substr(0, kDetailBytes), cut));
}

std::string markdown_metric(const CaseResult& result, Metric metric) {
  const auto value = result.assessment ? result.assessment->measurement.metrics.get(metric) : std::nullopt;
  if (!value) return "";
  const Check* check = baseline_check(*result.assessment, metric);
  if (check == nullptr || check->value == check->bound) return shown_value(metric, *value);
  return fmt::format("{} ({:+.{}f})", shown_value(metric, *value), check->value - check->bound,
                     info(metric).decimals);
}

std::string markdown_cases(const RunResults& run) {
  std::string heading = "| Case | Status |";
  std::string rule = "|---|---|";
  for (const Metric metric : kTableMetrics) {
    heading += fmt::format(" {} |", info(metric).name);
    rule += "---:|";
  }
  std::vector<std::string> rows;
  std::vector<std::string> details;
  for (const Status status : {Status::error, Status::fail, Status::pass}) {
    for (const CaseResult& result : run.cases) {
      if (result.status() != status) continue;
      std::string row = fmt::format("| {} | {} |", markdown_code(result.name), markdown_status(status));
      for (const Metric metric : kTableMetrics) row += fmt::format(" {} |", markdown_metric(result, metric));
      rows.push_back(row + '\n');
      // More than the headline is a cause or a note.
      const std::string text = case_details(result);
      if (std::ranges::count(text, '\n') > 1) details.push_back(markdown_details(text));
    }
  }
  return markdown_section(
             fmt::format("Brackets hold the change from the baseline.\n\n{}\n{}\n", heading, rule), rows) +
         markdown_section("### Details\n", details);
}

std::string markdown_change(const RunResults& run) {
  if (!run.owes_verdict()) return "";
  const std::string_view verdict = run.change ? outcome_name(run.change->outcome) : "none";
  return fmt::format("\n### Verdict: {}\n{}", verdict, markdown_details(change_text(run, {})));
}

std::string markdown_curves(const RunResults& run) {
  std::vector<std::string> rows;
  for (const CurveStatus status :
       {CurveStatus::error, CurveStatus::fail, CurveStatus::pass, CurveStatus::skipped}) {
    for (const CurveResult& curve : run.curves) {
      if (curve.status() != status) continue;
      rows.push_back(fmt::format("| {0} | {1}{2}{1} | {3} |\n", markdown_code(curve.name),
                                 status > CurveStatus::pass ? "**" : "", curve_status_name(status),
                                 markdown_code(describe_curve(curve))));
    }
  }
  return markdown_section("### Rate curves\n\n| Curve | Status | Result |\n|---|---|---|\n", rows);
}

std::string markdown_trends(const History& history) {
  if (history.runs.size() < 2) return "";
  std::vector<std::string> rows;
  for (const bool worse : {true, false}) {
    for (const Trend& trend : history.trends) {
      const std::optional<Move>& move = trend.first_move;
      if (!move || move->worse != worse) continue;
      rows.push_back(fmt::format("| {} | {} | {} | {} | {} |\n", markdown_code(trend.case_name),
                                 info(trend.metric).name, sparkline(trend),
                                 markdown_code(describe_run(history.runs[move->run])),
                                 describe_move(trend.metric, *move)));
    }
  }
  std::string text = fmt::format("\n### Over {}\n", counted(history.runs.size(), "run"));
  text += rows.empty()
              ? "\nNo metric moved beyond its tolerance.\n"
              : markdown_section("| Case | Metric | Trend | First moved | Change |\n|---|---|---|---|---|\n",
                                 rows);
  return history.notes.empty() ? text : text + markdown_details(join(history.notes, "\n"));
}

}  // namespace

std::string history_markdown(const History& history) {
  const RunResults& run = history.latest();
  std::string text = fmt::format("## vdmcheck {}: {}\n\n{}", markdown_code(run.suite.filename().string()),
                                 status_name(run.status()), describe_counts(run));
  if (run.shard) text += fmt::format(" in shard {}/{}", run.shard->index, run.shard->count);
  if (const std::string name = describe_run(run); !name.empty()) text += " at " + markdown_code(name);
  return text + ".\n" + markdown_change(run) + markdown_cases(run) + markdown_curves(run) +
         markdown_trends(history);
}

}  // namespace vdmcheck
