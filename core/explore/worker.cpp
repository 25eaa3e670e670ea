#include "explore/worker.h"

#include <utility>

#include "measure/thread_limit.h"

namespace vdmcheck::explore {

Worker::Worker(Session& session)
    : thread_([this, &session](const std::stop_token& ending) {
        with_threads(session.subject().measure.threads, [&] {
          serve(ending);
          session.close();
        });
      }) {}

std::string Worker::run(const Work& work) {
  const auto report = [this](const std::string& step) {
    const std::lock_guard lock(mutex_);
    progress_ = step;
  };
  std::future<std::string> answer;
  {
    const std::lock_guard lock(mutex_);
    if (thread_.get_stop_token().stop_requested()) throw Cancelled();
    std::exchange(latest_, {}).request_stop();
    waiting_ = std::packaged_task<std::string()>(
        [work, job = Job{latest_.get_token(), report}] { return work(job); });
    answer = waiting_.get_future();
  }
  changed_.notify_one();
  try {
    return answer.get();
  } catch (const std::future_error&) {
    throw Cancelled();  // it was dropped while it waited
  }
}

std::string Worker::progress() const {
  const std::lock_guard lock(mutex_);
  return progress_;
}

void Worker::stop() {
  const std::lock_guard lock(mutex_);
  thread_.request_stop();
  latest_.request_stop();
  waiting_ = {};
}

void Worker::serve(const std::stop_token& ending) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, ending, [this] { return waiting_.valid(); })) {
    std::packaged_task<std::string()> task = std::exchange(waiting_, {});
    lock.unlock();
    task();
    lock.lock();
    progress_.clear();
  }
}

}  // namespace vdmcheck::explore
