#pragma once

#include <cstddef>
#include <functional>

namespace vdmcheck {

// Calls `work` for each index below `count`, in order, on at most `workers` threads. Any `meanwhile` is
// called on the caller's thread: at the start, after work has ended, and about ten times a second. Once
// either has thrown, no more work begins, and the first exception is rethrown when the threads have ended.
void for_each_index(size_t count, int workers, const std::function<void(size_t)>& work,
                    const std::function<void()>& meanwhile = {});

}  // namespace vdmcheck
