#include <cmath>
#include <nlohmann/json.hpp>

#include "find/find.h"
#include "report/json/documents.h"
#include "results/json_parts.h"
#include "results/status_names.h"

namespace vdmcheck {
namespace {

// A whole one has no point, so that a script can hand it to an encoder.
Json setting_number(double value) {
  constexpr double kMostExact = 1e15;
  return value == std::floor(value) && std::abs(value) < kMostExact ? Json(static_cast<int64_t>(value))
                                                                    : Json(value);
}

Json tried_object(const TriedValue& tried) {
  return {{"value", setting_number(tried.value)},
          {"keeps_limits", tried.keeps_limits},
          {"metrics", metrics_object(tried.metrics)}};
}

Json found_object(const FoundSetting& found) {
  Json object = {{"name", found.name},
                 {"status", status_name(found.status())},
                 {"value", nullptr},
                 {"metrics", Json::object()}};
  if (found.status() == Status::pass) {
    object["value"] = setting_number(found.answer.value().value);
    object["metrics"] = metrics_object(found.answer.value().metrics);
  }
  if (!found.error.empty()) object["error"] = found.error;
  object["monotonic"] = found.is_monotonic;
  object["notes"] = found.notes;
  object["tried"] = Json::array();
  for (const TriedValue& tried : found.tried) object["tried"].push_back(tried_object(tried));
  return object;
}

}  // namespace

std::string findings_json(const Findings& findings) {
  Json document = {
      {"schema", kJsonSchema}, {"status", status_name(findings.status())}, {"variable", findings.variable}};
  for (const FoundSetting& found : findings.cases) document["cases"].push_back(found_object(found));
  Json& all = document["all"];
  for (size_t i = 0; i < findings.for_all.size(); ++i) {
    all["value"] = setting_number(findings.for_all[i].value);
    all["cases"].push_back(
        {{"name", findings.cases[i].name}, {"metrics", metrics_object(findings.for_all[i].metrics)}});
  }
  return serialise(document);
}

}  // namespace vdmcheck
