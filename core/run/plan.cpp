#include "run/plan.h"

#include <map>

#include "base/error.h"
#include "results/out_folder.h"

namespace vdmcheck {
namespace {

constexpr size_t kUsualBatch = 8;
constexpr size_t kLargestBatch = 32;
constexpr std::string_view kAnchorFolder = "~old";

PairSpec pair_of_case(const Case& entry, const Commands& commands, MeasureOptions options) {
  entry.settings.apply_to(options);
  add_gated_analyses(entry.rules, options.analyses);
  options.hashes_reference = true;
  options.probes = entry.rules.judge == Judge::efficiency;
  if (options.probes) options.analyses.insert(Analysis::psnr);
  if (!commands.steps.empty()) options.encoded = commands.encoded;
  return {entry.settings.inputs.reference(commands.reference), entry.settings.inputs.test(commands.test()),
          options};
}

Job make_job(const Suite& suite, WantedCase wanted, const RunSetup& setup) {
  Job job{wanted.entry, wanted.purpose, setup.pictures};
  PictureOptions& pictures = job.pictures;
  Variables variables = setup.variables;
  if (job.purpose == Purpose::curve) pictures = {.out = pictures.out};
  if (job.purpose == Purpose::anchor) {
    pictures = {.out = pictures.out / kAnchorFolder};
    for (const auto& [name, value] : setup.against) variables[name] = value;
  }
  try {
    const std::string name = case_folder_name(job.entry->name);
    pictures.out = std::filesystem::absolute(pictures.out) / name;
    if (pictures.maps) *pictures.maps /= name;
    if (pictures.stages) *pictures.stages /= name;
    job.commands = plan_commands(suite, *job.entry, variables, job.folder());
    job.pair = pair_of_case(*job.entry, job.commands, setup.measure);
  } catch (const std::exception& error) {
    job.fault = error.what();
  }
  return job;
}

// Equal for jobs that may wait for one another. A command may be slow or hang, so only the points of its own
// sweep wait for it.
std::string batch_key(const Job& job) {
  return fmt::format("{}\n{}", job.commands.reference.string(),
                     job.commands.steps.empty() ? "" : job.entry->origin);
}

std::vector<std::vector<size_t>> make_batches(std::span<const Job> jobs) {
  using KeyAndClip = std::pair<std::string, std::string>;
  std::map<KeyAndClip, std::vector<size_t>> clips;
  std::vector<KeyAndClip> in_order;
  for (size_t i = 0; i < jobs.size(); ++i) {
    const auto [clip, is_new] = clips.try_emplace({batch_key(jobs[i]), jobs[i].entry->clip});
    if (is_new) in_order.push_back(clip->first);
    clip->second.push_back(i);
  }
  std::vector<std::vector<size_t>> batches;
  std::map<std::string, size_t> last_batch;  // by key
  for (const KeyAndClip& clip : in_order) {
    const std::vector<size_t>& points = clips[clip];
    const auto last = last_batch.find(clip.first);
    size_t batch = last != last_batch.end() && batches[last->second].size() + points.size() <= kUsualBatch
                       ? last->second
                       : batches.size();
    for (const size_t point : points) {
      if (batch < batches.size() && batches[batch].size() == kLargestBatch) batch = batches.size();
      if (batch == batches.size()) batches.emplace_back();
      batches[batch].push_back(point);
    }
    last_batch[clip.first] = batch;
  }
  return batches;
}

}  // namespace

Plan make_plan(const Suite& suite, std::span<const WantedCase> wanted, const RunSetup& setup) {
  Plan plan{suite, setup};
  for (const WantedCase& one : wanted) plan.jobs.push_back(make_job(suite, one, setup));
  // One at a time runs the cases strictly in order, for the sake of commands that depend on one another.
  if (setup.most_jobs == 1 && setup.held_to != HeldTo::anchor) {
    for (size_t i = 0; i < wanted.size(); ++i) plan.batches.push_back({i});
    return plan;
  }
  plan.batches = make_batches(plan.jobs);
  if (setup.held_to != HeldTo::anchor) return plan;
  for (std::vector<size_t>& batch : plan.batches) {
    std::vector<size_t> anchors;
    for (const size_t test : batch) {
      anchors.push_back(plan.jobs[test].anchor.emplace(plan.jobs.size()));
      plan.jobs.push_back(make_job(suite, {wanted[test].entry, Purpose::anchor}, setup));
    }
    batch.insert(batch.begin(), anchors.begin(), anchors.end());
  }
  return plan;
}

void add_gated_analyses(const Rules& rules, std::set<Analysis>& analyses) {
  const auto add = [&analyses, usual = MeasureOptions().analyses](const Metric& metric) {
    const Analysis analysis = info(metric).analysis;
    if (!usual.contains(analysis) && analysis != Analysis::size && !metric.is_external())
      analyses.insert(analysis);
  };
  for (const auto& [metric, limit] : rules.limits) add(metric);
  for (const auto& [metric, tolerance] : rules.tolerances) {
    if (tolerance) add(metric);
  }
}

void validate_against(const Suite& suite, const Variables& against) {
  const std::set<std::string> used = used_variables(suite);
  for (const auto& [name, value] : against) {
    if (used.contains(name)) continue;
    throw Error(
        "{}: --against names '{}', but no case uses such a variable without sweeping it, so the anchor would "
        "be the test",
        suite.path.string(), name);
  }
}

}  // namespace vdmcheck
