#pragma once

#include <atomic>
#include <span>

#include "measure/thread_limit.h"
#include "run/store.h"

namespace vdmcheck {

// What the batches of a run share. Each writes only to the places of its own jobs.
struct BatchContext {
  const Plan& plan;
  const Store& store;
  const Baseline& baseline;
  const CommandRunner& runner;
  std::span<CaseResult> results;           // by job
  std::span<std::atomic<int>> frames;      // that each job has measured
  std::function<ThreadShare()> allowance;  // of one batch, now: the most jobs at once, and all their threads
};

// Every job takes this one route: encode, measure, judge, keep. The store may spare it the first two. The
// replicates of these jobs take it too, before their clips are judged.
void run_batch(const BatchContext& context, std::span<const size_t> jobs);

}  // namespace vdmcheck
