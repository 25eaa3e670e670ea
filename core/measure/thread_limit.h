#pragma once

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>

namespace vdmcheck {

// Runs `work` with this many threads; 0 is the cores that the process may use.
template <class Work>
auto with_threads(int threads, Work work) {
  const int cores = tbb::info::default_concurrency();
  // A new arena keeps a slot for its caller, so execute() runs on this thread, as GL needs.
  tbb::task_arena arena(threads > 0 ? std::min(threads, cores) : cores);
  return arena.execute(work);
}

struct ThreadShare {
  int jobs = 1;     // pairs at once
  int threads = 1;  // that each is measured with
};

// A budget of 0 is the cores that the process may use.
inline ThreadShare share_threads(int budget, std::optional<int> most_jobs, size_t pairs) {
  if (budget == 0) budget = tbb::info::default_concurrency();
  const auto jobs =
      static_cast<int>(std::clamp<size_t>(pairs, 1, std::min(budget, most_jobs.value_or(budget))));
  return {jobs, budget / jobs};
}

}  // namespace vdmcheck
