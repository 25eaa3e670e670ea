#pragma once

#include <condition_variable>
#include <future>
#include <mutex>
#include <string>
#include <thread>

#include "explore/session.h"

namespace vdmcheck::explore {

// The one thread on which a session measures. Only the newest request is wanted.
class Worker {
 public:
  using Work = std::function<std::string(const Job&)>;

  explicit Worker(Session& session);

  // Cancels what is under way or waiting, and waits for this. Throws what it throws, or Cancelled.
  std::string run(const Work& work);
  // What is under way; empty if nothing is.
  std::string progress() const;
  // Cancels all work, and any that comes later.
  void stop();

 private:
  void serve(const std::stop_token& ending);

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::stop_source latest_;
  std::packaged_task<std::string()> waiting_;
  std::string progress_;
  std::jthread thread_;
};

}  // namespace vdmcheck::explore
