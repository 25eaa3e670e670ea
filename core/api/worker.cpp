#include "api/worker.h"

#include <cfenv>
#include <utility>

#include "measure/thread_limit.h"

namespace vdmcheck::api {

Worker::Worker(int threads)
    : thread_([this, threads] {
        // A thread inherits its maker's rounding, flushing and traps, and an arena passes them on.
        std::fesetenv(FE_DFL_ENV);
        with_threads(threads, [this] { serve(); });
      }) {}

Worker::~Worker() {
  hand_over({});
  thread_.join();
}

void Worker::run(std::function<void()> job) {
  Task task(std::move(job));
  std::future<void> outcome = task.get_future();
  hand_over(std::move(task));
  outcome.get();
}

void Worker::hand_over(Task task) {
  const std::lock_guard lock(mutex_);
  task_ = std::move(task);
  handed_over_.notify_one();
}

void Worker::serve() {
  for (;;) {
    std::unique_lock lock(mutex_);
    handed_over_.wait(lock, [this] { return task_.has_value(); });
    std::optional<Task> task = std::exchange(task_, std::nullopt);
    lock.unlock();
    if (!task || !task->valid()) return;
    (*task)();
  }
}

}  // namespace vdmcheck::api
