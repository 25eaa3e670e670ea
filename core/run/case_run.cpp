#include "run/case_run.h"

#include <algorithm>
#include <exception>

#include "base/error.h"
#include "gate/reuse.h"
#include "run/externals.h"
#include "run/fingerprint.h"

namespace vdmcheck {
namespace {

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
  if (verdict.rd) return;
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

// All that says how a pair is read and measured.
Fingerprint fingerprint_method(const Input& reference, const Input& test, const MeasureOptions& options) {
  Fingerprint fingerprint;
  fingerprint.add_declared(reference);
  fingerprint.add_declared(test);
  fingerprint.add_options(options);
  return fingerprint;
}

Fingerprint fingerprint_causes(const Plan& plan, const Input& reference, const Input& test,
                               const MeasureOptions& options) {
  Fingerprint fingerprint = fingerprint_method(reference, test, options);
  fingerprint.add_file("/proc/self/exe");
  fingerprint.add_text(std::to_string(static_cast<int>(options.backend)));
  fingerprint.add_file(reference.path);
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

// Whoever names the GL backend is checking it.
bool must_see_pixels(const RunOptions& options) {
  return options.must_measure || options.pictures.need_every_frame() ||
         options.measure.backend == BackendChoice::gl;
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
  if (assessment.verdict.rd && encode_seconds && old.encode_seconds)
    assessment.verdict.rd->time_ratio = *encode_seconds / *old.encode_seconds;
}

}  // namespace

CaseRun::CaseRun(const Suite& suite, const Case& entry, RunOptions options)
    : suite_(suite),
      entry_(entry),
      options_(std::move(options)),
      result_{.name = entry.name, .run_id = options_.run_id} {
  attempt([&] {
    PictureOptions& pictures = options_.pictures;
    const std::string name = case_folder_name(entry.name);
    pictures.out = std::filesystem::absolute(pictures.out) / name;
    if (pictures.maps) *pictures.maps /= name;
    if (pictures.stages) *pictures.stages /= name;
  });
}

template <class Step>
void CaseRun::attempt(const Step& step) {
  try {
    if (!has_ended_) step();
  } catch (const std::exception& error) {
    result_.error = error.what();
    has_ended_ = true;
  }
}

void CaseRun::lock_folder() {
  attempt([&] {
    make_folder(folder());
    lock_ = std::make_unique<FileLock>(folder());
  });
}

void CaseRun::start(const Baseline* baseline, int threads) {
  options_.measure.threads = threads;
  attempt([&] {
    plan_inputs();
    const Gate gate = baseline != nullptr ? make_gate(suite_, entry_, *baseline, options_) : Gate{};
    run_commands();
    if (!has_ended_ && !kept_) reused_ = reused(gate);
  });
}

void CaseRun::plan_inputs() {
  plan_ = make_plan(suite_, entry_, options_.variables, folder());
  MeasureOptions& measure = options_.measure;
  entry_.settings.apply_to(measure);
  add_gated_analyses(entry_.rules, measure.analyses);
  measure.hashes_reference = true;
  measure.probes = entry_.rules.judge == Judge::efficiency;
  if (measure.probes) measure.analyses.insert(Analysis::psnr);
  if (!plan_.steps.empty()) measure.encoded = plan_.encoded;
  reference_ = entry_.settings.inputs.reference(plan_.reference);
  test_ = entry_.settings.inputs.test(plan_.decoded.value_or(plan_.encoded));
}

// Unless an earlier run's result stands for them.
void CaseRun::run_commands() {
  const Fingerprint causes = fingerprint_causes(plan_, reference_, test_, options_.measure);
  std::optional<CaseResult> kept =
      options_.resume || options_.gathers ? unchanged_result(causes, plan_, options_) : std::nullopt;
  if (kept && is_gathered(*kept, options_)) {
    result_ = std::move(*kept);
    has_ended_ = true;
    return;
  }
  remove_failure_pictures(folder());
  if (kept && options_.resume) {
    result_.resumed = true;
    result_.encode_seconds = kept->encode_seconds;
    result_.fingerprint = kept->fingerprint;
    // Reused figures are only as good as the baseline that they came from.
    if (!kept->assessment.value().measurement.is_reused) kept_ = std::move(kept->assessment);
  } else {
    remove_file(folder() / kResultFile);
    if (!plan_.steps.empty()) run_steps(plan_, result_.encode_seconds);
    result_.fingerprint = digest_with_outputs(causes, plan_);
  }
  // Any release may correct a figure.
  Fingerprint inputs = fingerprint_method(reference_, test_, options_.measure);
  inputs.add_text(VDMCHECK_VERSION);
  inputs.add_text(info(options_.measure.model).version);
  for (const auto& file : {plan_.reference, plan_.encoded}) inputs.add_content(file);
  if (plan_.decoded) inputs.add_content(*plan_.decoded);
  inputs_hash_ = inputs.digest();
}

// None unless the baseline's figures pass: all else is left to a new measurement.
std::optional<Assessment> CaseRun::reused(const Gate& gate) const {
  if (must_see_pixels(options_) || !gate.baseline || !is_record_of(*gate.baseline, inputs_hash_))
    return std::nullopt;
  try {
    validate(gate.rules, options_.measure.model);
    Assessment assessment{
        reference_.path, test_.path,
        with_recorded_figures(describe_pair(reference_, test_, options_.measure), *gate.baseline)};
    complete(assessment.measurement);
    assessment.input_keys = input_keys(reference_, test_, options_.measure);
    assessment.verdict = judge(assessment.measurement, gate);
    return passes_beyond_rounding(assessment.verdict) ? std::optional(std::move(assessment)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

void CaseRun::complete(Measurement& measurement) const {
  measurement.inputs_hash = inputs_hash_;
  measure_externals(plan_.externals, reference_, test_, options_.measure, measurement);
}

std::string CaseRun::sharing_key() const {
  if (has_ended_ || kept_ || reused_ || options_.pictures.need_every_frame()) return "";
  Fingerprint key = fingerprint_method(reference_, test_, options_.measure);
  key.add_text(reference_.path.string());
  return key.digest();
}

void CaseRun::assess_case(const Baseline& baseline) {
  const CaseResult* const old = old_result(entry_, options_);
  const Gate gate = make_gate(suite_, entry_, baseline, options_);
  std::optional<Assessment> assessment =
      kept_ ? passed_again(std::move(*kept_), gate, options_) : std::move(reused_);
  if (!assessment) {
    assessment = measure_and_judge(
        reference_, test_, options_.measure, gate, options_.pictures,
        [this](Measurement& measurement) { complete(measurement); }, std::move(measured_));
  }
  if (old != nullptr) set_beside(*old, result_.encode_seconds, *assessment);
  if (!options_.recording) require_checks(entry_, gate, assessment->verdict);
  result_.assessment = std::move(assessment);
}

CaseResult CaseRun::finish(const Baseline& baseline, std::span<const CaseResult> old_side, int threads) {
  options_.measure.threads = threads;
  options_.old_side = old_side;
  attempt([&] { assess_case(baseline); });
  try {
    if (lock_ && options_.write_result) options_.write_result(folder() / kResultFile, result_);
  } catch (const std::exception& error) {
    result_.assessment.reset();
    if (result_.error.empty()) result_.error = error.what();
  }
  lock_.reset();
  result_.fingerprint.clear();
  result_.run_id.clear();
  return std::move(result_);
}

}  // namespace vdmcheck
