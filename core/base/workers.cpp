#include "base/workers.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace vdmcheck {

void for_each_index(size_t count, int workers, const std::function<void(size_t)>& work,
                    const std::function<void()>& meanwhile) {
  constexpr std::chrono::milliseconds kWatchInterval{100};
  std::mutex mutex;
  std::condition_variable progressed;
  size_t begun = 0;
  size_t ended = 0;
  std::exception_ptr fault;
  const auto unlocked = [&fault](std::unique_lock<std::mutex>& lock, const auto& action) {
    std::exception_ptr thrown;
    lock.unlock();
    try {
      action();
    } catch (...) {
      thrown = std::current_exception();
    }
    lock.lock();
    if (!fault) fault = thrown;
  };
  const auto take_work = [&] {
    for (std::unique_lock lock(mutex); begun < count && !fault; ++ended, progressed.notify_one())
      unlocked(lock, [&work, index = begun++] { work(index); });
  };
  const auto watch = [&] {
    std::unique_lock lock(mutex);
    while (!fault) {
      const size_t seen = ended;
      unlocked(lock, meanwhile);
      if (seen == count) return;
      progressed.wait_for(lock, kWatchInterval, [&] { return ended != seen; });
    }
  };
  {
    const size_t threads = std::max<size_t>(std::min<size_t>(workers, count), 1);
    std::vector<std::jthread> others(meanwhile ? threads : threads - 1);
    for (std::jthread& other : others) other = std::jthread(take_work);
    meanwhile ? watch() : take_work();
  }
  if (fault) std::rethrow_exception(fault);
}

}  // namespace vdmcheck
