// The elements are those of "Additional Test Measurements" in CMake's manual of ctest_test().
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/ci/escape.h"
#include "report/ci/formats.h"

namespace vdmcheck {
namespace {

// CDash could not plot an infinite PSNR as a number.
std::string ctest_number(std::string_view prefix, std::string_view name, double value) {
  return fmt::format("<CTestMeasurement type=\"{}\" name=\"{}{}\">{}</CTestMeasurement>\n",
                     std::isfinite(value) ? "numeric/double" : "text/string", xml_attribute(prefix), name,
                     value);
}

}  // namespace

std::string ctest_measurements(const Assessment& assessment, std::string_view prefix) {
  std::string text;
  for (const auto& [metric, value] : assessment.measurement.metrics) {
    const bool is_checked = std::ranges::count(assessment.verdict.checks, metric, &Check::metric) > 0;
    if (is_checked || info(metric).default_tolerance || metric.is_external())
      text += ctest_number(prefix, info(metric).name, value);
  }
  for (const HeatMapFile& map : assessment.heat_maps) {
    // CTest reads the file from a working folder of its own.
    text += fmt::format(
        "<CTestMeasurementFile type=\"image/png\" name=\"{}heat map of frame "
        "{}\">{}</CTestMeasurementFile>\n",
        xml_attribute(prefix), map.frame, xml_text(std::filesystem::absolute(map.path).string()));
  }
  return text;
}

std::string ctest_measurements(const RunResults& run) {
  const auto prefix_for = [&run](const std::string& name) {
    return run.cases.size() + run.curves.size() > 1 ? name + ": " : "";
  };
  std::string text;
  if (run.change) {
    for (const auto& [quality, rate] : run.change->bd_rate)
      text += ctest_number("bd_rate_", info(quality).name, rate.percent);
  }
  for (const CaseResult& result : run.cases) {
    if (run.only_verdict) break;
    const std::string prefix = prefix_for(result.name);
    if (result.encode_seconds) text += ctest_number(prefix, "encode_seconds", *result.encode_seconds);
    if (result.assessment) text += ctest_measurements(*result.assessment, prefix);
  }
  for (const CurveResult& curve : run.curves) {
    for (const CurveFigure& figure : curve.figures) {
      if (!figure.bd_rate.percent) continue;
      text += ctest_number(prefix_for(curve.name) + "bd_rate_", info(figure.metric).name,
                           *figure.bd_rate.percent);
    }
  }
  return text;
}

}  // namespace vdmcheck
