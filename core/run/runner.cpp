#include "run/runner.h"

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <exception>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "run/externals.h"
#include "run/fingerprint.h"
#include "run/steps.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestFolderName = 100;

bool is_plain_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || std::string_view("._-+=").find(letter) != std::string_view::npos;
}

Gate make_gate(const Suite& suite, const Case& entry, const Baseline& baseline, const RunOptions& options) {
  if (options.is_old_side) return {.rules = {.judge = Judge::efficiency}};
  Gate gate{.rules = entry.rules,
            .is_old_side = !options.old_side.empty(),
            .clip = entry.clip,
            .clip_class = entry.clip_class};
  if (options.recording) return gate;
  gate.how_to_record = recording_command(suite, entry.name, options.variables);
  if (const auto record = baseline.find(entry.name); record != baseline.end()) gate.baseline = record->second;
  if (entry.rules.judge != Judge::efficiency) return gate;
  if (!gate.baseline) {
    throw Error("{}: the case has no baseline for the efficiency judge to compare with.\nRecord one: {}",
                entry.origin, gate.how_to_record);
  }
  if (entry.rates_prefix.empty()) return gate;
  // By name, since they may have left the suite.
  for (auto record = baseline.lower_bound(entry.rates_prefix);
       record != baseline.end() && record->first.starts_with(entry.rates_prefix); ++record) {
    gate.other_rates.push_back(record->second);
  }
  return gate;
}

// A case that is held to nothing must not pass.
void require_checks(const Case& entry, const Gate& gate, Verdict& verdict) {
  if (verdict.trade) return;
  if (verdict.checks.empty() && gate.baseline) {
    throw Error("{}: the case has no limit, and no metric of its baseline has a tolerance", entry.origin);
  }
  if (verdict.checks.empty()) {
    throw Error(
        "{}: the case has neither a limit nor a baseline.\nGive it a 'limit', or record a baseline: {}",
        entry.origin, gate.how_to_record);
  }
  const auto is_set = [](const auto& tolerance) { return tolerance.second.has_value(); };
  if (!gate.baseline && std::any_of(gate.rules.tolerances.begin(), gate.rules.tolerances.end(), is_set)) {
    verdict.notes.emplace_back("No baseline is recorded, so only the limits were checked.");
  }
}

Fingerprint fingerprint_causes(const Plan& plan, const Input& reference, const Input& test,
                               const MeasureOptions& options) {
  Fingerprint fingerprint;
  fingerprint.add_file(reference.path);
  fingerprint.add_declared(reference);
  fingerprint.add_declared(test);
  fingerprint.add_options(options);
  for (const PlannedStep& step : plan.steps) {
    fingerprint.add_command(step.process);
    fingerprint.add_text(std::to_string(step.process.timeout.count()));
  }
  for (const PlannedExternal& external : plan.externals) {
    fingerprint.add_command(external.process);
    fingerprint.add_text(fmt::format("{} {}", info(external.metric).name, static_cast<int>(external.input)));
    for (const std::string& text : external.after) fingerprint.add_text(text);
  }
  return fingerprint;
}

std::string digest_with_outputs(Fingerprint causes, const Plan& plan) {
  causes.add_file(plan.encoded);
  if (plan.decoded) causes.add_file(*plan.decoded);
  return causes.digest();
}

bool is_gathered(const CaseResult& kept, const RunOptions& options) {
  return options.gathers && !kept.run_id.empty() && kept.run_id == options.run_id;
}

// A file that is missing or damaged only means that the case runs again.
std::optional<CaseResult> unchanged_result(const Fingerprint& causes, const Plan& plan,
                                           const RunOptions& options) {
  try {
    CaseResult kept = options.read_result(options.pictures.out / kResultFile);
    if (!kept.assessment) return is_gathered(kept, options) ? std::optional(kept) : std::nullopt;
    if (!kept.fingerprint.empty() && kept.fingerprint == digest_with_outputs(causes, plan)) return kept;
    return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

// None unless it passes and no picture or baseline is wanted: all else is left to a new measurement.
std::optional<Assessment> passed_again(Assessment kept, const Gate& gate, const RunOptions& options) {
  if (options.recording || options.pictures.maps || options.pictures.stages) return std::nullopt;
  try {
    validate(gate.rules, options.measure.model);
    kept.verdict = judge(kept.measurement, gate);
  } catch (const Error&) {
    return std::nullopt;
  }
  if (!kept.verdict.passed()) return std::nullopt;
  kept.heat_maps.clear();
  kept.before.reset();
  return kept;
}

// Null unless the run has one. Throws Error if it could not be measured.
const CaseResult* old_result(const Case& entry, const RunOptions& options) {
  const auto old = std::ranges::find(options.old_side, entry.name, &CaseResult::name);
  if (old == options.old_side.end()) return nullptr;
  if (!old->assessment) throw Error("on the old side, {}", old->error);
  return &*old;
}

void set_beside(const CaseResult& old, std::optional<double> encode_seconds, Assessment& assessment) {
  Assessment before = old.assessment.value();
  before.verdict = {};
  assessment.before = std::make_shared<const Assessment>(std::move(before));
  if (assessment.verdict.trade && encode_seconds && old.encode_seconds)
    assessment.verdict.trade->time_ratio = *encode_seconds / *old.encode_seconds;
}

// `options` are the case's own. What is known of the result stays in it if this throws.
void assess_case(const Suite& suite, const Case& entry, const Baseline& baseline, RunOptions options,
                 CaseResult& result) {
  const fs::path& folder = options.pictures.out;
  const Plan plan = make_plan(suite, entry, options.variables, folder);
  const CaseResult* const old = old_result(entry, options);
  const Gate gate = make_gate(suite, entry, baseline, options);
  entry.settings.apply_to(options.measure);
  add_gated_analyses(entry.rules, options.measure.analyses);
  options.measure.hashes_reference = true;
  options.measure.probes = entry.rules.judge == Judge::efficiency;
  if (options.measure.probes) options.measure.analyses.insert(Analysis::psnr);
  if (!plan.steps.empty()) options.measure.encoded = plan.encoded;
  const Input reference = entry.settings.inputs.reference(plan.reference);
  const Input test = entry.settings.inputs.test(plan.decoded.value_or(plan.encoded));

  const Fingerprint causes = fingerprint_causes(plan, reference, test, options.measure);
  std::optional<CaseResult> kept =
      options.resume || options.gathers ? unchanged_result(causes, plan, options) : std::nullopt;
  if (kept && is_gathered(*kept, options)) {
    result = std::move(*kept);
    return;
  }
  if (!options.resume) kept.reset();
  remove_failure_pictures(folder);
  std::optional<Assessment> assessment;
  if (kept) {
    result.resumed = true;
    result.encode_seconds = kept->encode_seconds;
    result.fingerprint = kept->fingerprint;
    assessment = passed_again(std::move(kept->assessment.value()), gate, options);
  } else {
    remove_file(folder / kResultFile);
    if (!plan.steps.empty()) run_steps(plan, result.encode_seconds);
    result.fingerprint = digest_with_outputs(causes, plan);
  }
  const auto add_externals = [&](Measurement& measurement) {
    measure_externals(plan.externals, reference, test, options.measure, measurement);
  };
  if (!assessment)
    assessment = assess(reference, test, options.measure, gate, options.pictures, add_externals);
  if (old != nullptr) set_beside(*old, result.encode_seconds, *assessment);
  if (!options.recording) require_checks(entry, gate, assessment->verdict);
  result.assessment = std::move(assessment);
}

RunOptions with_case_folders(RunOptions options, const Case& entry) {
  PictureOptions& pictures = options.pictures;
  const std::string name = case_folder_name(entry.name);
  pictures.out = fs::absolute(pictures.out) / name;
  if (pictures.maps) *pictures.maps /= name;
  if (pictures.stages) *pictures.stages /= name;
  return options;
}

}  // namespace

std::string case_folder_name(std::string_view case_name) {
  std::string name(case_name.substr(0, kLongestFolderName));
  std::replace_if(name.begin(), name.end(), std::not_fn(is_plain_letter), '_');
  if (name.starts_with('.')) name[0] = '_';
  // No name that is kept as it is has a '~'.
  return name == case_name ? name : fmt::format("{}~{:016x}", name, stable_hash(case_name));
}

std::string recording_command(const Suite& suite, std::string_view case_name, const Variables& variables) {
  std::vector<std::string> words = {"vdmcheck", "run", suite.path.string()};
  if (!case_name.empty()) words.push_back(fmt::format("--case={}", case_name));
  for (const auto& [name, value] : variables) {
    words.insert(words.end(), {"--var", fmt::format("{}={}", name, value)});
  }
  return shown_command(words) + " --update-baseline";
}

CaseResult run_case(const Suite& suite, const Case& entry, const Baseline& baseline,
                    const RunOptions& options) {
  CaseResult result{.name = entry.name, .run_id = options.run_id};
  try {
    const RunOptions own = with_case_folders(options, entry);
    make_folder(own.pictures.out);
    // Another suite, or another run of this one, may have a case of this name.
    const FileLock lock(own.pictures.out);
    try {
      assess_case(suite, entry, baseline, own, result);
    } catch (const std::exception& error) {
      result.error = error.what();
    }
    if (own.write_result) own.write_result(own.pictures.out / kResultFile, result);
  } catch (const std::exception& error) {
    result.assessment.reset();
    if (result.error.empty()) result.error = error.what();
  }
  result.fingerprint.clear();
  result.run_id.clear();
  return result;
}

std::string record_passed(const Suite& suite, const std::vector<CaseResult>& results) {
  Baseline records;
  for (const CaseResult& result : results) {
    if (result.assessment && result.status() == Status::pass) {
      records[result.name] = make_record(result.assessment->measurement);
    }
  }
  const fs::path path = baseline_path(suite.path);
  const Baseline before = records.empty() ? Baseline{} : update_baseline(path, records);
  return fmt::format("{}recorded {} in {}\n", describe_changes(before, records),
                     counted(records.size(), "case"), path.string());
}

}  // namespace vdmcheck
