#include "run/batch.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <thread>

#include "base/error.h"
#include "run/old_side.h"

namespace vdmcheck {
namespace {

constexpr size_t kUsualBatch = 8;
constexpr size_t kLargestBatch = 32;

// Equal for cases that may wait for one another. A command may be slow or hang, so only the points of its own
// sweep wait for it. A case whose plan is at fault says so when it runs.
std::string batch_key(const Suite& suite, const Case& entry, const Variables& variables) {
  try {
    const Plan plan = make_plan(suite, entry, variables, "");
    return fmt::format("{}\n{}", plan.reference.string(), plan.steps.empty() ? "" : entry.origin);
  } catch (const Error&) {
    return "";
  }
}

// `step` takes an index, and the threads that it may use.
void share_out(size_t count, int threads, std::optional<int> most_jobs,
               const std::function<void(size_t, int)>& step) {
  const ThreadShare share = share_threads(threads, most_jobs, count);
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    for (size_t i = next++; i < count; i = next++) step(i, share.threads);
  };
  std::vector<std::jthread> others(share.jobs - 1);
  for (std::jthread& other : others) other = std::jthread(work);
  work();
}

// In one order, so that two runs cannot each wait for the other.
void lock_folders(std::span<CaseRun> runs) {
  std::multimap<std::filesystem::path, CaseRun*> by_folder;
  for (CaseRun& run : runs) by_folder.emplace(run.folder(), &run);
  for (const auto& [folder, run] : by_folder) run->lock_folder();
}

void measure_those_alike(std::span<CaseRun> runs, int threads) {
  std::map<std::string, std::vector<CaseRun*>> by_key;
  for (CaseRun& run : runs) by_key[run.sharing_key()].push_back(&run);
  by_key.erase("");
  for (const auto& [key, alike] : by_key) {
    std::vector<TestToMeasure> tests;
    for (const CaseRun* run : alike) tests.emplace_back(run->test_to_measure()).options.threads = threads;
    std::vector<std::optional<Measurement>> measured = measure_together(alike.front()->reference(), tests);
    for (size_t i = 0; i < alike.size(); ++i) alike[i]->take(std::move(measured[i]));
  }
}

}  // namespace

Batches make_batches(const Suite& suite, std::span<const Case* const> cases, const Variables& variables) {
  using KeyAndClip = std::pair<std::string, std::string>;
  std::map<KeyAndClip, std::vector<size_t>> clips;
  std::vector<KeyAndClip> in_order;
  for (size_t i = 0; i < cases.size(); ++i) {
    const auto [clip, is_new] = clips.try_emplace({batch_key(suite, *cases[i], variables), cases[i]->clip});
    if (is_new) in_order.push_back(clip->first);
    clip->second.push_back(i);
  }
  Batches batches;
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

BatchResults run_batch(std::span<CaseRun> runs, const Baseline& baseline, int threads,
                       std::optional<int> most_jobs) {
  const auto old_count = static_cast<size_t>(std::ranges::count_if(runs, &CaseRun::is_old_side));
  lock_folders(runs);
  share_out(runs.size(), threads, most_jobs,
            [&](size_t i, int own) { runs[i].start(old_count == 0 ? &baseline : nullptr, own); });
  measure_those_alike(runs, threads);

  BatchResults results{std::vector<CaseResult>(old_count), std::vector<CaseResult>(runs.size() - old_count)};
  share_out(old_count, threads, most_jobs,
            [&](size_t i, int own) { results.old_side[i] = runs[i].finish({}, {}, own); });
  Baseline with_old_side = baseline_of(results.old_side);
  if (old_count > 0) with_old_side.insert(baseline.begin(), baseline.end());
  share_out(results.cases.size(), threads, most_jobs, [&](size_t i, int own) {
    results.cases[i] =
        runs[old_count + i].finish(old_count > 0 ? with_old_side : baseline, results.old_side, own);
  });
  return results;
}

}  // namespace vdmcheck
