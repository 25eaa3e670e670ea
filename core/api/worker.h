#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <optional>
#include <thread>

namespace vdmcheck::api {

// A thread with a TBB arena and the default floating-point modes. A GL context that is made on it disturbs
// none of the host's, be that of EGL or GLX, and stays current whichever thread calls next.
class Worker {
 public:
  // As MeasureOptions::threads.
  explicit Worker(int threads);
  ~Worker();

  // Waits for `job` to run on the thread, and throws what it throws.
  void run(std::function<void()> job);

 private:
  using Task = std::packaged_task<void()>;

  // One that is not valid ends the thread.
  void hand_over(Task task);
  void serve();

  std::mutex mutex_;
  std::condition_variable handed_over_;
  std::optional<Task> task_;
  std::thread thread_;
};

}  // namespace vdmcheck::api
