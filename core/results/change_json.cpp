#include "results/change_json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "gate/place_codes.h"
#include "results/status_names.h"

namespace vdmcheck {
namespace {

std::string_view match_name(Match match) {
  constexpr std::array<std::string_view, 3> kNames = {"none", "pictures", "encode"};
  return kNames[static_cast<size_t>(match)];
}

std::string_view guard_name(GuardFailure::Guard guard) {
  constexpr std::array<std::string_view, 5> kNames = {"clip", "chroma", "quality", "artefact", "tags"};
  return kNames[static_cast<size_t>(guard)];
}

Json estimates_object(const BdEstimates& estimates) {
  Json object = Json::object();
  for (const auto& [quality, rate] : estimates) {
    object[info(quality).name] = {{"percent", rate.percent}, {"low", rate.low}, {"high", rate.high}};
  }
  return object;
}

BdEstimates read_estimates(const Json& object, const ExternalMetrics& externals) {
  BdEstimates estimates;
  for (const auto& [name, rate] : object.get_ref<const Json::object_t&>()) {
    if (const auto metric = find_metric(name, externals); metric && info(*metric).rd) {
      estimates[*metric] = {rate.at("percent").get<double>(), rate.at("low").get<double>(),
                            rate.at("high").get<double>()};
    }
  }
  return estimates;
}

std::optional<double> read_time_ratio(const Json& object) {
  return object.contains("time_ratio") ? std::optional(object.at("time_ratio").get<double>()) : std::nullopt;
}

void add_class_and_time(const std::string& clip_class, std::optional<double> time_ratio, Json& object) {
  if (!clip_class.empty()) object["class"] = clip_class;
  if (time_ratio) object["time_ratio"] = *time_ratio;
}

Json change_rows_array(const std::vector<ClipChange>& rows) {
  Json array = Json::array();
  for (const ClipChange& row : rows) {
    array.push_back({{"name", row.name},
                     {"bd_rate", estimates_object(row.bd_rate)},
                     {"bytes_percent", row.bytes_percent},
                     {"pqr_mean_percent", row.pqr_percent}});
    add_class_and_time(row.clip_class, row.time_ratio, array.back());
  }
  return array;
}

std::vector<ClipChange> read_change_rows(const Json& array, const ExternalMetrics& externals) {
  std::vector<ClipChange> rows;
  for (const Json& row : array) {
    rows.push_back({text_at(row, "name"), read_estimates(row.at("bd_rate"), externals),
                    row.at("bytes_percent").get<double>(), row.at("pqr_mean_percent").get<double>(),
                    read_time_ratio(row), row.value("class", "")});
  }
  return rows;
}

RdPair read_rd_pair(const Json& object, const ExternalMetrics& externals) {
  RdPair rd{text_at(object, "clip"),
            read_metrics(object.at("before"), externals),
            read_metrics(object.at("now"), externals),
            object.at("still").get<bool>(),
            enum_at(object, "match", Match::encode, match_name),
            read_metrics(object.at("slopes"), externals),
            object.value("class", ""),
            read_time_ratio(object)};
  rd.is_anchor_reused = object.value("anchor_reused", false);
  rd.warning = object.value("warning", "");
  for (const MetricSet& side : {rd.anchor, rd.test}) {
    if (!(side.get(Metric::bytes) > 0.0 && side.get(Metric::pqr_mean) >= 0.0))
      throw Error("its RD points lack bytes or pqr_mean");
  }
  return rd;
}

Change read_change(const Json& object, const ExternalMetrics& externals) {
  Change change{.outcome = enum_at(object, "verdict", Outcome::worse, outcome_name),
                .bd_rate = read_estimates(object.at("bd_rate"), externals),
                .clips = read_change_rows(object.at("clips"), externals),
                .classes = read_change_rows(object.at("classes"), externals),
                .time_ratio = read_time_ratio(object),
                .passed = object.at("passed").get<bool>()};
  object.at("reasons").get_to(change.reasons);
  object.at("notes").get_to(change.notes);
  change.warnings = object.value("warnings", std::vector<std::string>());
  if (change.passed && change.outcome == Outcome::worse) throw Error("its status does not follow from it");
  return change;
}

}  // namespace

void add_efficiency(const Assessment& assessment, Json& object) {
  const std::optional<RdPair>& rd = assessment.verdict.rd;
  if (!rd && assessment.verdict.guards.empty()) return;
  Json& guards = object["guards"] = Json::array();
  for (const GuardFailure& failure : assessment.verdict.guards) {
    Json& guard = guards.emplace_back(Json{{"guard", guard_name(failure.guard)}, {"reason", failure.reason}});
    if (failure.frame) guard["frame"] = *failure.frame;
    if (failure.place) guard["place"] = place_object(*failure.place);
  }
  if (!rd) return;
  object["trade"] = {{"clip", rd->clip},
                     {"before", metrics_object(rd->anchor)},
                     {"now", metrics_object(rd->test)},
                     {"still", rd->is_still},
                     {"match", match_name(rd->match)},
                     {"slopes", metrics_object(rd->slopes)}};
  add_class_and_time(rd->clip_class, rd->time_ratio, object["trade"]);
  if (rd->is_anchor_reused) object["trade"]["anchor_reused"] = true;
  if (!rd->warning.empty()) object["trade"]["warning"] = rd->warning;
  const Measurement& measurement = assessment.measurement;
  object["encode_hash"] = measurement.encode_hash;
  object["test_hash"] = measurement.test_hash;
  const ProbeCodes codes = encode_probes(measurement.probes, measurement.viewing.reference.size);
  for (size_t probe = 0; probe < codes.size() && !measurement.probes.empty(); ++probe)
    object["probes"][artefact::kProbeNames[probe]] = codes[probe];
}

void read_efficiency(const Json& object, const ExternalMetrics& externals, Assessment& assessment) {
  for (const Json& guard : object.value("guards", Json::array())) {
    GuardFailure failure{enum_at(guard, "guard", GuardFailure::Guard::tags, guard_name),
                         text_at(guard, "reason")};
    if (guard.contains("frame")) failure.frame = guard.at("frame").get<int>();
    if (guard.contains("place")) failure.place = read_place(guard.at("place"));
    assessment.verdict.guards.push_back(std::move(failure));
  }
  if (!object.contains("trade")) return;
  assessment.verdict.rd = read_rd_pair(object.at("trade"), externals);
  Measurement& measurement = assessment.measurement;
  assessment.verdict.rd->model_name = measurement.model_name;
  estimate_alone(*assessment.verdict.rd);
  measurement.encode_hash = text_at(object, "encode_hash");
  measurement.test_hash = text_at(object, "test_hash");
  if (!object.contains("probes")) return;
  ProbeCodes codes;
  for (size_t probe = 0; probe < codes.size(); ++probe)
    object.at("probes").at(artefact::kProbeNames[probe]).get_to(codes[probe]);
  if (!are_probe_codes(codes, measurement.viewing.reference.size, measurement.frames.size()))
    throw Error("its probes are damaged");
  measurement.probes = decode_probes(codes);
}

Json change_object(const Change& change) {
  Json object = {{"verdict", outcome_name(change.outcome)},
                 {"passed", change.passed},
                 {"reasons", change.reasons},
                 {"notes", change.notes},
                 {"bd_rate", estimates_object(change.bd_rate)},
                 {"clips", change_rows_array(change.clips)},
                 {"classes", change_rows_array(change.classes)}};
  add_class_and_time("", change.time_ratio, object);
  if (!change.warnings.empty()) object["warnings"] = change.warnings;
  return object;
}

void add_suite_verdict(const RunResults& run, Json& document) {
  if (const auto& request = run.request) {
    Json& object = document["efficiency"] = {{"cases", request->cases},
                                             {"fails_if_stale", request->fails_if_stale},
                                             {"how_to_record", request->how_to_record}};
    for (const auto& [name, value] : request->against) object["against"][name] = value;
    for (const auto& [metric, percent] : request->tolerances)
      object["tolerance"][info(metric).name] = percent;
  }
  if (run.change) document["change"] = change_object(*run.change);
}

void read_suite_verdict(const Json& document, RunResults& run) {
  if (!document.contains("efficiency")) return;
  const Json& object = document.at("efficiency");
  VerdictRequest& request = run.request.emplace();
  object.at("cases").get_to(request.cases);
  object.at("fails_if_stale").get_to(request.fails_if_stale);
  request.how_to_record = text_at(object, "how_to_record");
  if (object.contains("against")) object.at("against").get_to(request.against);
  const MetricSet tolerances = read_metrics(object.at("tolerance"));
  for (const Metric metric : kEfficiencyMetrics) {
    if (const auto percent = tolerances.get(metric)) request.tolerances[metric] = *percent;
  }
  if (request.tolerances.empty()) throw Error("it has no tolerance");
  if (document.contains("change")) run.change = read_change(document.at("change"), run.externals);
}

}  // namespace vdmcheck
