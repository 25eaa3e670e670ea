#include <nlohmann/json.hpp>

#include "results/history.h"
#include "results/json.h"
#include "results/json_parts.h"
#include "results/status_names.h"

namespace vdmcheck {
namespace {

Json trend_object(const Trend& trend) {
  Json object = {{"case", trend.case_name}, {"metric", info(trend.metric).name}};
  // Null is an infinite PSNR, as elsewhere, so a run with no value has no point.
  Json& points = object["points"] = Json::array();
  for (size_t i = 0; i < trend.values.size(); ++i) {
    if (const auto value = trend.values[i]) points.push_back({{"run", i}, {"value", *value}});
  }
  if (trend.allowance) object["allowance"] = *trend.allowance;
  if (const auto& move = trend.first_move)
    object["first_move"] = {{"run", move->run}, {"worse", move->worse}};
  return object;
}

}  // namespace

std::string history_json(const History& history) {
  if (history.runs.size() == 1) return run_json(history.latest());
  Json document = Json::parse(run_json(history.latest()));
  Json& object =
      document["history"] = {{"runs", Json::array()}, {"trends", Json::array()}, {"notes", history.notes}};
  for (const RunResults& run : history.runs) {
    object["runs"].push_back(
        {{"date", run.date}, {"label", run.label}, {"status", status_name(run.status())}});
  }
  for (const Trend& trend : history.trends) object["trends"].push_back(trend_object(trend));
  return serialise(document);
}

}  // namespace vdmcheck
