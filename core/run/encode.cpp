#include "run/encode.h"

#include <algorithm>
#include <cctype>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "media/video/sequence.h"
#include "results/out_folder.h"
#include "run/fingerprint.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLogBytesShown = 2000;

fs::path file_in_folder(const fs::path& folder, const Template& name, const Variables& variables) {
  const std::string text = name.expand(variables);
  if (!is_bare_file_name(text)) {
    throw Error("{}: '{}' must be a file name with no folder: it is written in the case's own, under --out",
                name.origin(), text);
  }
  if (text == kResultFile) throw Error("{}: '{}' is the name of the case's result", name.origin(), text);
  return folder / text;
}

void run_step(const PlannedStep& step, const CommandRunner& runner) {
  std::optional<std::string> fault = runner(step.process);
  std::error_code missing;
  if (!fault && (fs::file_size(step.file, missing) == 0 || missing)) {
    fault = fmt::format("wrote nothing to {}", step.file.string());
  }
  if (fault) throw Error("{}", command_failure(step.key, *fault, step.process));
}

// Its files are in the case's folder, under names that begin with '~'.
PlannedExternal plan_external(const External& external, const Commands& commands, Variables variables,
                              const fs::path& folder, Process process) {
  const std::string stem = (folder / fmt::format("~{}", info(external.metric).name)).string();
  PlannedExternal planned{
      external.metric, external.input, external.after, {commands.reference, commands.test()}};
  if (external.input != ExternalInput::files) {
    const char* const ending = external.input == ExternalInput::y4m ? ".y4m" : ".png";
    planned.files = {stem + "-reference" + ending, stem + "-test" + ending};
  }
  variables["reference"] = planned.files[0].string();
  variables["test"] = planned.files[1].string();
  variables["result"] = stem + ".txt";
  for (const Template& word : external.command) {
    process.arguments.push_back(word.expand(variables));
    if (word.variable_names().contains("result")) planned.result = variables["result"];
  }
  process.log = stem + ".log";
  planned.process = std::move(process);
  return planned;
}

}  // namespace

std::string command_failure(std::string_view name, std::string_view fault, const Process& process) {
  std::string message =
      fmt::format("the {} command {}\n  $ {}", name, fault, shown_command(process.arguments));
  const std::string log = fs::exists(process.log) ? read_file_tail(process.log, kLogBytesShown) : "";
  if (!trim(log).empty()) {
    for (const std::string_view line : split(trim(log), '\n')) message += fmt::format("\n  | {}", line);
  }
  if (log.size() == kLogBytesShown) message += fmt::format("\n  Its log is {}", process.log.string());
  return message;
}

bool is_bare_file_name(std::string_view name) {
  return !name.empty() && name != "." && name != ".." && name.find('/') == std::string_view::npos;
}

Commands plan_commands(const Suite& suite, const Case& entry, Variables variables, const fs::path& folder,
                       const fs::path& variant_folder) {
  variables.insert(suite.variables.begin(), suite.variables.end());
  const fs::path home = fs::absolute(suite.path).parent_path();
  Commands commands{.reference = home / entry.reference.value().expand(variables)};
  if (!variant_folder.empty()) commands.reference = variant_folder / commands.reference.filename();
  commands.encoded = entry.test ? home / entry.test->expand(variables)
                                : file_in_folder(folder, entry.encode.file.value(), variables);
  if (entry.decode.file) {
    commands.decoded = file_in_folder(folder, *entry.decode.file, variables);
    if (commands.decoded == commands.encoded)
      throw Error("{}: 'decoded' and 'output' are one file", entry.origin);
    variables["decoded"] = commands.decoded->string();
  }
  variables["reference"] = commands.reference.string();
  variables["output"] = commands.encoded.string();

  const auto add_step = [&](std::string_view key, const Step& step, const fs::path& file) {
    Process process{.folder = home, .log = folder / fmt::format("{}.log", key), .timeout = entry.timeout};
    for (const Template& word : step.command) process.arguments.push_back(word.expand(variables));
    commands.steps.push_back({key, process, file});
  };
  if (!entry.test) add_step("encode", entry.encode, commands.encoded);
  if (commands.decoded) add_step("decode", entry.decode, *commands.decoded);
  for (const External& external : entry.externals)
    commands.externals.push_back(
        plan_external(external, commands, variables, folder, {.folder = home, .timeout = entry.timeout}));
  return commands;
}

void require_reference(const Commands& commands) {
  if (!fs::exists(commands.reference) && !is_sequence(commands.reference))
    throw Error("{}: the reference does not exist", commands.reference.string());
}

void run_steps(const Commands& commands, std::optional<double>& encode_seconds, const CommandRunner& runner) {
  require_reference(commands);
  for (const PlannedStep& step : commands.steps) {
    if (fs::weakly_canonical(step.file.parent_path()) / step.file.filename() ==
        fs::weakly_canonical(commands.reference)) {
      throw Error("{}: the {} command would overwrite the reference", step.file.string(), step.key);
    }
    remove_file(step.file);
    remove_file(step.process.log);
  }
  const std::string original = content_hash(commands.reference);
  for (const PlannedStep& step : commands.steps) {
    const auto start = std::chrono::steady_clock::now();
    run_step(step, runner);
    if (step.key == "encode") encode_seconds = Seconds(std::chrono::steady_clock::now() - start).count();
    if (content_hash(commands.reference) != original) {
      throw Error(
          "{}: the reference changed while the {} command ran. Restore it, and have the command work on a "
          "copy",
          commands.reference.string(), step.key);
    }
  }
}

std::string shown_command(std::vector<std::string> words) {
  for (std::string& word : words) {
    const auto is_safe = [](unsigned char letter) {
      return std::isalnum(letter) != 0 || std::string_view("._-+=/:").find(letter) != std::string_view::npos;
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), is_safe)) continue;
    std::string quoted = "'";
    for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
    word = quoted + "'";
  }
  return join(words, " ");
}

}  // namespace vdmcheck
