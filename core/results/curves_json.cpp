#include "results/curves_json.h"

#include <nlohmann/json.hpp>

#include "base/error.h"
#include "results/status_names.h"

namespace vdmcheck {
namespace {

Json curve_points_array(const std::vector<CurvePoint>& points) {
  Json array = Json::array();
  for (const CurvePoint& point : points) {
    array.push_back({{"name", point.name}, {"metrics", metrics_object(point.metrics)}});
  }
  return array;
}

std::vector<CurvePoint> read_curve_points(const Json& array, const ExternalMetrics& externals) {
  std::vector<CurvePoint> points;
  for (const Json& point : array) {
    points.push_back({point.at("name").get<std::string>(), read_metrics(point.at("metrics"), externals)});
  }
  return points;
}

Json curve_figure_object(const CurveFigure& figure) {
  Json object;
  if (figure.bd_rate.percent) {
    object["percent"] = *figure.bd_rate.percent;
  } else {
    object["reason"] = figure.bd_rate.reason;
  }
  if (figure.bd_rate.overlap) object["overlap"] = *figure.bd_rate.overlap;
  if (figure.max_percent) object["max_percent"] = *figure.max_percent;
  return object;
}

CurveFigure read_curve_figure(const Json& object, const Metric& metric) {
  CurveFigure figure{metric, {.reason = object.value("reason", "")}};
  if (figure.bd_rate.reason.empty()) figure.bd_rate.percent = object.at("percent").get<double>();
  if (object.contains("overlap")) figure.bd_rate.overlap = object.at("overlap").get<double>();
  if (object.contains("max_percent")) figure.max_percent = object.at("max_percent").get<double>();
  return figure;
}

}  // namespace

Json curve_object(const CurveResult& curve) {
  Json object;
  object["name"] = curve.name;
  object["status"] = row_status_name(curve.status());
  if (!curve.reason.empty()) object["reason"] = curve.reason;
  if (!curve.anchor.empty()) object["anchor"] = curve.anchor;
  object["bd_rate"] = Json::object();
  for (const CurveFigure& figure : curve.figures) {
    object["bd_rate"][info(figure.metric).name] = curve_figure_object(figure);
  }
  object["points"] = curve_points_array(curve.points);
  object["anchor_points"] = curve_points_array(curve.anchor_points);
  return object;
}

CurveResult read_curve_result(const Json& object, const ExternalMetrics& externals) {
  const auto status = object.at("status").get<std::string>();
  CurveResult curve{.name = object.at("name").get<std::string>(),
                    .anchor = object.value("anchor", ""),
                    .points = read_curve_points(object.at("points"), externals),
                    .anchor_points = read_curve_points(object.at("anchor_points"), externals),
                    .reason = object.value("reason", ""),
                    .is_error = status == row_status_name(RowStatus::error)};
  for (const auto& [name, figure] : object.at("bd_rate").get_ref<const Json::object_t&>()) {
    if (const auto metric = find_metric(name, externals))
      curve.figures.push_back(read_curve_figure(figure, *metric));
  }
  if (row_status_name(curve.status()) != status) throw Error("its status does not follow from its BD-rates");
  return curve;
}

}  // namespace vdmcheck
