#include "suite/runner.h"

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <exception>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "media/sequence.h"
#include "suite/fingerprint.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestFolderName = 100;
constexpr size_t kLogBytesShown = 2000;
constexpr std::string_view kResultFile = "result.json";

// FNV-1a, 64 bits: unlike std::hash, the same in every build.
uint64_t stable_hash(std::string_view text) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char letter : text) hash = (hash ^ letter) * 0x100000001b3;
  return hash;
}

bool is_plain_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || std::string_view("._-+=").find(letter) != std::string_view::npos;
}

// As it would be typed into a shell.
std::string shown_command(std::vector<std::string> words) {
  for (std::string& word : words) {
    const auto is_safe = [](char letter) {
      return is_plain_letter(letter) || letter == '/' || letter == ':';
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), is_safe)) continue;
    std::string quoted = "'";
    for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
    word = quoted + "'";
  }
  return join(words, " ");
}

// A step with its variables filled in.
struct PlannedStep {
  std::string_view key;
  Process process;
  fs::path file;
};

// A case with its variables filled in, so that a wrong one is found before any command runs.
struct Plan {
  fs::path reference;
  fs::path encoded;
  std::optional<fs::path> decoded;
  std::vector<PlannedStep> steps;
};

fs::path file_in_folder(const fs::path& folder, const Template& name, const Variables& variables) {
  const std::string text = name.expand(variables);
  if (text.empty() || text == "." || text == ".." || text.find('/') != std::string::npos) {
    throw Error("{}: '{}' must be a file name with no folder: it is written in the case's own, under --out",
                name.origin(), text);
  }
  if (text == kResultFile) throw Error("{}: '{}' is the name of the case's result", name.origin(), text);
  return folder / text;
}

Plan make_plan(const Suite& suite, const Case& entry, Variables variables, const fs::path& folder) {
  variables.insert(suite.variables.begin(), suite.variables.end());
  const fs::path home = fs::absolute(suite.path).parent_path();
  Plan plan{.reference = home / entry.reference.value().expand(variables)};
  plan.encoded = entry.test ? home / entry.test->expand(variables)
                            : file_in_folder(folder, entry.encode.file.value(), variables);
  if (entry.decode.file) {
    plan.decoded = file_in_folder(folder, *entry.decode.file, variables);
    if (plan.decoded == plan.encoded) throw Error("{}: 'decoded' and 'output' are one file", entry.origin);
    variables["decoded"] = plan.decoded->string();
  }
  variables["reference"] = plan.reference.string();
  variables["output"] = plan.encoded.string();

  const auto add_step = [&](std::string_view key, const Step& step, const fs::path& file) {
    Process process{.folder = home, .log = folder / fmt::format("{}.log", key), .timeout = entry.timeout};
    for (const Template& word : step.command) process.arguments.push_back(word.expand(variables));
    plan.steps.push_back({key, process, file});
  };
  if (!entry.test) add_step("encode", entry.encode, plan.encoded);
  if (plan.decoded) add_step("decode", entry.decode, *plan.decoded);
  return plan;
}

void run_step(const PlannedStep& step) {
  std::optional<std::string> fault = run_process(step.process);
  std::error_code missing;
  if (!fault && (fs::file_size(step.file, missing) == 0 || missing)) {
    fault = fmt::format("wrote nothing to {}", step.file.string());
  }
  if (!fault) return;
  std::string message =
      fmt::format("the {} command {}\n  $ {}", step.key, *fault, shown_command(step.process.arguments));
  const std::string log =
      fs::exists(step.process.log) ? read_file_tail(step.process.log, kLogBytesShown) : "";
  if (!trim(log).empty()) {
    for (const std::string_view line : split(trim(log), '\n')) message += fmt::format("\n  | {}", line);
  }
  if (log.size() == kLogBytesShown)
    message += fmt::format("\n  All its output is in {}", step.process.log.string());
  throw Error("{}", message);
}

void run_steps(const Plan& plan, const fs::path& folder, CaseResult& result) {
  if (!fs::exists(plan.reference) && !is_sequence(plan.reference))
    throw Error("{}: the reference does not exist", plan.reference.string());
  for (const PlannedStep& step : plan.steps) {
    if (fs::weakly_canonical(folder) / step.file.filename() == fs::weakly_canonical(plan.reference)) {
      throw Error("{}: the {} command would overwrite the reference", step.file.string(), step.key);
    }
    remove_file(step.file);
    remove_file(step.process.log);
  }
  for (const PlannedStep& step : plan.steps) {
    const auto start = std::chrono::steady_clock::now();
    run_step(step);
    if (step.key == "encode")
      result.encode_seconds = Seconds(std::chrono::steady_clock::now() - start).count();
  }
}

Gate make_gate(const Suite& suite, const Case& entry, const Baseline& baseline, const RunOptions& options) {
  Gate gate = entry.gate;
  if (options.recording) return gate;
  std::vector<std::string> words = {"vdmcheck", "run", suite.path.string(), "--case=" + entry.name};
  for (const auto& [name, value] : options.variables) {
    words.insert(words.end(), {"--var", fmt::format("{}={}", name, value)});
  }
  gate.how_to_record = shown_command(words) + " --update-baseline";
  if (const auto record = baseline.find(entry.name); record != baseline.end()) gate.baseline = record->second;
  return gate;
}

// A case that is held to nothing must not pass.
void require_checks(const Case& entry, const Gate& gate, Verdict& verdict) {
  if (verdict.checks.empty() && gate.baseline) {
    throw Error("{}: the case has no limit, and no metric of its baseline has a tolerance", entry.origin);
  }
  if (verdict.checks.empty()) {
    throw Error(
        "{}: the case has neither a limit nor a baseline.\nGive it a 'limit', or record a baseline: {}",
        entry.origin, gate.how_to_record);
  }
  const auto is_set = [](const auto& tolerance) { return tolerance.second.has_value(); };
  if (!gate.baseline && std::any_of(gate.tolerances.begin(), gate.tolerances.end(), is_set)) {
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
  return fingerprint;
}

std::string digest_with_outputs(Fingerprint causes, const Plan& plan) {
  causes.add_file(plan.encoded);
  if (plan.decoded) causes.add_file(*plan.decoded);
  return causes.digest();
}

// A file that is missing or damaged only means that the case runs again.
std::optional<CaseResult> unchanged_result(const Fingerprint& causes, const Plan& plan,
                                           const RunOptions& options) {
  try {
    CaseResult kept = options.read_result(options.pictures.out / kResultFile);
    if (!kept.assessment || kept.fingerprint.empty()) return std::nullopt;
    if (kept.fingerprint == digest_with_outputs(causes, plan)) return kept;
    return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

// None unless it passes and no picture or baseline is wanted: all else is left to a new measurement.
std::optional<Assessment> passed_again(Assessment kept, const Gate& gate, const RunOptions& options) {
  if (options.recording || options.pictures.maps || options.pictures.stages) return std::nullopt;
  try {
    validate(gate, options.measure.model);
    kept.verdict = judge(kept.measurement, gate);
  } catch (const Error&) {
    return std::nullopt;
  }
  if (!kept.verdict.passed()) return std::nullopt;
  kept.heat_maps.clear();
  return kept;
}

// `options` are the case's own. What is known of the result stays in it if this throws.
void assess_case(const Suite& suite, const Case& entry, const Baseline& baseline, RunOptions options,
                 CaseResult& result) {
  const fs::path& folder = options.pictures.out;
  const Plan plan = make_plan(suite, entry, options.variables, folder);
  const Gate gate = make_gate(suite, entry, baseline, options);
  entry.settings.apply_to(options.measure);
  options.measure.hashes_reference = true;
  if (!plan.steps.empty()) options.measure.encoded = plan.encoded;
  const Input reference = entry.settings.inputs.reference(plan.reference);
  const Input test = entry.settings.inputs.test(plan.decoded.value_or(plan.encoded));

  const Fingerprint causes = fingerprint_causes(plan, reference, test, options.measure);
  std::optional<CaseResult> kept = options.resume ? unchanged_result(causes, plan, options) : std::nullopt;
  remove_failure_pictures(folder);
  std::optional<Assessment> assessment;
  if (kept) {
    result.resumed = true;
    result.encode_seconds = kept->encode_seconds;
    result.fingerprint = kept->fingerprint;
    assessment = passed_again(std::move(kept->assessment.value()), gate, options);
  } else {
    remove_file(folder / kResultFile);
    if (!plan.steps.empty()) run_steps(plan, folder, result);
    result.fingerprint = digest_with_outputs(causes, plan);
  }
  if (!assessment) assessment = assess(reference, test, options.measure, gate, options.pictures);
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

Status CaseResult::status() const {
  if (!assessment) return Status::error;
  return assessment->verdict.passed() ? Status::pass : Status::fail;
}

std::string case_folder_name(std::string_view case_name) {
  std::string name(case_name.substr(0, kLongestFolderName));
  std::replace_if(name.begin(), name.end(), std::not_fn(is_plain_letter), '_');
  if (name.starts_with('.')) name[0] = '_';
  // No name that is kept as it is has a '~'.
  return name == case_name ? name : fmt::format("{}~{:016x}", name, stable_hash(case_name));
}

CaseResult run_case(const Suite& suite, const Case& entry, const Baseline& baseline,
                    const RunOptions& options) {
  CaseResult result{entry.name};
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
