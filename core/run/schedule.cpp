#include "run/schedule.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <limits>
#include <thread>

#include "base/error.h"
#include "base/text.h"
#include "measure/thread_limit.h"
#include "run/batch.h"
#include "suite/settings/input_settings.h"

namespace vdmcheck {
namespace {

constexpr std::chrono::milliseconds kWatchInterval{100};

// Each case of a batch holds a file open, and a process may usually have 1024.
constexpr size_t kMostCasesBegun = 256;

struct CaseSlot {
  std::promise<CaseResult> promise;
  std::future<CaseResult> result = promise.get_future();
  std::atomic<int> frames = 0;
  CaseResult of_old_side;
};

Batches one_each(size_t cases) {
  Batches batches(cases);
  for (size_t i = 0; i < cases; ++i) batches[i] = {i};
  return batches;
}

}  // namespace

Shard parse_shard(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '/');
  if (parts.size() != 2) throw Error("'{}' is not of the form K/N, such as 1/4", text);
  const int count = parse_whole(parts[1], 1, std::numeric_limits<int>::max());
  return {parse_whole(parts[0], 1, count), count};
}

ThreadShare share_threads(int budget, std::optional<int> most_jobs, size_t cases) {
  if (budget == 0) budget = tbb::info::default_concurrency();
  const auto jobs =
      static_cast<int>(std::clamp<size_t>(cases, 1, std::min(budget, most_jobs.value_or(budget))));
  return {jobs, budget / jobs};
}

std::optional<Seconds> RunProgress::time_left() const {
  if (ended <= resumed) return std::nullopt;
  return elapsed * static_cast<double>(total - ended) / static_cast<double>(ended - resumed);
}

std::vector<CaseResult> run_cases(const Suite& suite, std::span<const Case* const> cases,
                                  const Baseline& baseline, const RunOptions& options,
                                  const RunObserver& observer, OldSide* old_side) {
  const auto start = std::chrono::steady_clock::now();
  // One job runs the cases strictly in order, for the sake of commands that depend on one another.
  const bool in_order = options.jobs == 1 && old_side == nullptr;
  const Batches batches = in_order ? one_each(cases.size()) : make_batches(suite, cases, options.variables);
  size_t largest = 1;
  for (const std::vector<size_t>& batch : batches) largest = std::max(largest, batch.size());
  const ThreadShare share = share_threads(options.measure.threads, options.jobs,
                                          std::min(batches.size(), kMostCasesBegun / largest));
  const std::optional<int> jobs_in_batch =
      options.jobs ? std::optional(*options.jobs / share.jobs) : std::nullopt;
  std::vector<CaseSlot> slots(cases.size());
  std::atomic<size_t> next = 0;
  std::atomic<size_t> ended = 0;
  std::atomic<size_t> resumed = 0;
  const auto run = [&](const std::vector<size_t>& batch) {
    std::vector<CaseRun> runs;
    const auto add_runs = [&](RunOptions own) {
      for (const size_t i : batch) {
        own.measure.progress = [&slot = slots[i]](int frames) { slot.frames = frames; };
        runs.emplace_back(suite, *cases[i], own);
      }
    };
    if (old_side != nullptr) add_runs(old_side->options);
    add_runs(options);
    BatchResults done = run_batch(runs, baseline, share.threads, jobs_in_batch);
    for (size_t i = 0; i < batch.size(); ++i) {
      CaseSlot& slot = slots[batch[i]];
      if (old_side != nullptr) slot.of_old_side = std::move(done.old_side[i]);
      if (done.cases[i].resumed) ++resumed;
      ++ended;
      slot.promise.set_value(std::move(done.cases[i]));
    }
  };
  const auto work = [&](const std::stop_token& stop) {
    for (size_t i = next++; i < batches.size() && !stop.stop_requested(); i = next++) run(batches[i]);
  };
  std::vector<std::jthread> workers(share.jobs);
  for (std::jthread& worker : workers) worker = std::jthread(work);

  std::vector<CaseResult> results;
  results.reserve(cases.size());
  try {
    for (size_t i = 0; i < cases.size(); ++i) {
      const std::future<CaseResult>& pending = slots[i].result;
      do {
        observer.progress({cases.size(), ended, resumed, std::chrono::steady_clock::now() - start,
                           cases[i]->name, slots[i].frames});
      } while (pending.wait_for(kWatchInterval) != std::future_status::ready);
      if (old_side != nullptr) old_side->results.push_back(std::move(slots[i].of_old_side));
      observer.result(results.emplace_back(slots[i].result.get()));
    }
  } catch (...) {
    // All at once: their destructors would stop each only after waiting for the one before.
    for (std::jthread& worker : workers) worker.request_stop();
    throw;
  }
  return results;
}

}  // namespace vdmcheck
