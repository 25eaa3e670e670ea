#include "run/builder.h"

#include <algorithm>
#include <atomic>

#include "base/workers.h"
#include "run/batch.h"

namespace vdmcheck {
namespace {

// Each job of a batch holds a file open, and a process may usually have 1024.
constexpr size_t kMostJobsBegun = 512;

bool is_counted(const Job& job) {
  return job.purpose != Purpose::anchor && job.purpose != Purpose::ahead && job.replicate == 0;
}

}  // namespace

std::optional<Seconds> RunProgress::time_left() const {
  if (ended <= resumed) return std::nullopt;
  return elapsed * static_cast<double>(total - ended) / static_cast<double>(ended - resumed);
}

std::vector<CaseResult> run_plan(const Plan& plan, const Store& store, const Baseline& baseline,
                                 const RunObserver& observer, const CommandRunner& runner) {
  const auto start = std::chrono::steady_clock::now();
  const RunSetup& setup = plan.setup;
  size_t largest = 1;
  for (const std::vector<size_t>& batch : plan.batches) largest = std::max(largest, batch.size());
  const bool has_replicates = !plan.jobs.empty() && plan.jobs.back().replicate > 0;
  const auto share_between = [&](size_t batches) {
    return share_threads(setup.measure.threads, setup.most_jobs,
                         std::min(batches, kMostJobsBegun / (has_replicates ? 2 * largest : largest)));
  };
  // The last batches take over the threads of those that have ended.
  std::atomic<size_t> batches_left = plan.batches.size();
  const auto allowance = [&] {
    const ThreadShare share = share_between(batches_left);
    return ThreadShare{setup.most_jobs ? *setup.most_jobs / share.jobs : share.threads, share.threads};
  };
  std::vector<CaseResult> results(plan.jobs.size());
  std::vector<std::atomic<int>> frames(plan.jobs.size());
  std::vector<std::atomic<bool>> has_ended(plan.jobs.size());
  std::atomic<size_t> ended = 0;
  std::atomic<size_t> resumed = 0;
  const BatchContext context{plan, store, baseline, runner, results, frames, allowance};
  const auto work = [&](size_t batch) {
    run_batch(context, plan.batches[batch]);
    --batches_left;
    for (const size_t job : plan.batches[batch]) {
      if (is_counted(plan.jobs[job])) {
        ++ended;
        if (results[job].resumed) ++resumed;
      }
      has_ended[job] = true;
    }
  };

  const auto total = static_cast<size_t>(std::ranges::count_if(plan.jobs, is_counted));
  const auto clips = static_cast<size_t>(std::ranges::count(plan.jobs, 0, &Job::replicate));
  size_t awaited = 0;
  const auto watch = [&] {
    for (; awaited < clips && has_ended[awaited]; ++awaited) {
      const Purpose purpose = plan.jobs[awaited].purpose;
      if (purpose == Purpose::report || purpose == Purpose::verdict) observer.result(results[awaited]);
    }
    if (awaited == clips) return;
    observer.progress({total, ended, resumed, std::chrono::steady_clock::now() - start,
                       plan.jobs[awaited].entry->name, frames[awaited]});
  };
  for_each_index(plan.batches.size(), share_between(plan.batches.size()).jobs, work, watch);
  return results;
}

}  // namespace vdmcheck
