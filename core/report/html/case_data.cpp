#include "report/html/case_data.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text.h"

namespace vdmcheck::html {
namespace {

constexpr std::array kChartedMetrics = {Metric::pqr,
                                        Metric::psnr_y,
                                        Metric::motion_flicker,
                                        Metric::motion_residual,
                                        Metric::motion_agreement,
                                        Metric::motion_search_ratio};
constexpr size_t kPointsAPage = 250'000;
constexpr size_t kLeastSeriesPoints = 16;
constexpr size_t kMostSeriesPoints = 2000;

void add_series(const Assessment& assessment, size_t most_points, Json& object) {
  for (const Metric metric : kChartedMetrics) {
    std::vector<std::optional<double>> values;
    for (const MetricSet& frame : assessment.measurement.frames) values.push_back(frame.get(metric));
    Json series = series_array(values, info(metric).worse, most_points);
    if (!series.empty()) object["series"][info(metric).name] = std::move(series);
  }
  const std::vector<double>& recorded = assessment.verdict.baseline_pqr;
  if (recorded.empty()) return;
  const std::vector<std::optional<double>> values(recorded.begin(), recorded.end());
  object["baseline_series"] = series_array(values, Worse::higher, most_points);
}

}  // namespace

Json short_number(double value) {
  if (!std::isfinite(value) || value == std::round(value)) return value;
  return to_number(fmt::format("{:.6g}", value)).value_or(value);
}

Json series_array(std::span<const std::optional<double>> values, Worse worse, size_t most_points) {
  const size_t span = (values.size() + most_points - 1) / most_points;
  Json points = Json::array();
  for (size_t first = 0; first < values.size(); first += span) {
    std::optional<std::pair<size_t, double>> worst;
    for (size_t i = first; i < std::min(first + span, values.size()); ++i) {
      const std::optional<double> value = values[i];
      if (value && (!worst || (worse == Worse::higher ? *value > worst->second : *value < worst->second)))
        worst = {i, *value};
    }
    if (worst) points.push_back({worst->first, short_number(worst->second)});
  }
  return points;
}

size_t series_points(size_t cases) {
  return std::clamp(kPointsAPage / std::max<size_t>(cases * kChartedMetrics.size(), 1), kLeastSeriesPoints,
                    kMostSeriesPoints);
}

Json case_data(const CaseResult& result, size_t most_points) {
  Json object = case_object(result);
  for (const char* unused :
       {"frames", "places", "baseline_frame_pqr", "heat_maps", "worst_regions", "resume"})
    object.erase(unused);
  if (!result.assessment) return object;
  const size_t frames = result.assessment->measurement.frames.size();
  object["frame_count"] = frames;
  object["thinned"] = frames > most_points;
  if (frames > 1) add_series(*result.assessment, most_points, object);
  return object;
}

}  // namespace vdmcheck::html
