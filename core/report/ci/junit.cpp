#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "report/ci/escape.h"
#include "report/ci/formats.h"
#include "report/text/change_text.h"
#include "report/text/curves.h"
#include "report/text/wording.h"
#include "results/status_names.h"

namespace vdmcheck {
namespace {

std::string junit_property(std::string_view name, std::string_view value) {
  return fmt::format("<property name=\"{}\" value=\"{}\"/>\n", name, xml_attribute(value));
}

std::string junit_metrics(const MetricSet& metrics) {
  std::string xml = "      <properties>\n";
  for (const auto& [metric, value] : metrics)
    xml += "        " + junit_property(info(metric).name, fmt::format("{}", value));
  return xml + "      </properties>\n";
}

// What a CI system shows beside the test's name: the line after the headline, which says why.
std::string_view junit_message(std::string_view details) {
  const std::string_view reasons = details.substr(details.find('\n') + 1);
  return trim(reasons.substr(0, reasons.find('\n')));
}

std::string junit_outcome(Status status, std::string_view message, std::string_view details) {
  if (status == Status::pass) return fmt::format("      <system-out>{}</system-out>\n", xml_text(details));
  return fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n", status == Status::fail ? "failure" : "error",
                     xml_attribute(message), xml_text(details));
}

std::string junit_curve_outcome(const CurveResult& curve) {
  const std::string text = describe_curve(curve);
  if (curve.status() == CurveStatus::skipped)
    return fmt::format("      <skipped message=\"{}\"/>\n", xml_attribute(text));
  return junit_outcome(run_status({}, {&curve, 1}), text, text);
}

std::string junit_verdict_outcome(const RunResults& run) {
  const std::string details = change_text(run, {});
  const bool has_reason = run.change && !run.change->reasons.empty();
  const std::string message =
      has_reason ? fmt::format("{}: {}", outcome_name(run.change->outcome), run.change->reasons.front())
                 : std::string(trim(details));
  return junit_outcome(run.verdict_status(), message, details);
}

std::string junit_totals(const RunResults& run, double seconds) {
  const auto curves = [&run](CurveStatus status) {
    return std::ranges::count(run.curves, status, &CurveResult::status);
  };
  const auto total = [&](Status status, CurveStatus of_curves) {
    return count_of(run, status) + curves(of_curves) + (run.verdict_status() == status ? 1 : 0);
  };
  return fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                     run.cases.size() + run.curves.size() + (run.owes_verdict() ? 1 : 0),
                     total(Status::fail, CurveStatus::fail), total(Status::error, CurveStatus::error),
                     seconds);
}

std::string junit_case(std::string_view suite, std::string_view name, double seconds, std::string_view body) {
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n{}    </testcase>\n",
                     xml_attribute(suite), xml_attribute(name), seconds, body);
}

}  // namespace

std::string junit_xml(const RunResults& run) {
  const std::string suite = run.suite.stem().string();
  std::string body;
  if (!run.label.empty()) {
    body = fmt::format("    <properties>\n      {}    </properties>\n", junit_property("label", run.label));
  }
  double seconds = 0;
  for (const CaseResult& result : run.cases) {
    const std::string metrics =
        result.assessment ? junit_metrics(result.assessment->measurement.metrics) : "";
    const std::string details = case_details(result);
    body += junit_case(suite, result.name, result.encode_seconds.value_or(0),
                       metrics + junit_outcome(result.status(), junit_message(details), details));
    seconds += result.encode_seconds.value_or(0);
  }
  for (const CurveResult& curve : run.curves)
    body += junit_case(suite, curve.name, 0, junit_curve_outcome(curve));
  if (run.owes_verdict()) body += junit_case(suite, kVerdictName, 0, junit_verdict_outcome(run));
  const std::string date = run.date.empty() ? "" : fmt::format(" timestamp=\"{}\"", xml_attribute(run.date));
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"{1}\" {0}{2}>\n{3}"
      "  </testsuite>\n</testsuites>\n",
      junit_totals(run, seconds), xml_attribute(suite), date, body);
}

}  // namespace vdmcheck
