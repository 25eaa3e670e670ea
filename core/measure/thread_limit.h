#pragma once

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace vdmcheck {

// Runs `work` with this many threads; 0 is the cores that the process may use.
template <class Work>
auto with_threads(int threads, Work work) {
  const int cores = tbb::info::default_concurrency();
  // A new arena keeps a slot for its caller, so execute() runs on this thread, as GL needs.
  tbb::task_arena arena(threads > 0 ? std::min(threads, cores) : cores);
  return arena.execute(work);
}

}  // namespace vdmcheck
