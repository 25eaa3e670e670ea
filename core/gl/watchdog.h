#pragma once

#include <atomic>
#include <string>
#include <thread>

#include "base/seconds.h"

namespace vdmcheck::gl {

// How long a device may go without finishing anything: VDMCHECK_GPU_TIMEOUT, or a minute. Throws Error.
Seconds device_timeout();

std::string timeout_message(Seconds timeout);

// A wait for a fence has a timeout, but some drivers block in calls that have none. Nothing can end such a
// call but the end of the process, which is for a program to allow, and not for a library.
class Watchdog {
 public:
  using GiveUp = void (*)(const std::string& message);

  // Before any context is made. `give_up` is called on a thread of its own, and does not return.
  static void allow(GiveUp give_up) { give_up_ = give_up; }

  explicit Watchdog(Seconds timeout);

  // Around calls to the driver. They nest, and each is a sign of life.
  void enter() {
    ++depth_;
    ++signs_;
  }
  void leave() {
    --depth_;
    ++signs_;
  }

 private:
  void watch(const std::stop_token& stop, Seconds timeout) const;

  static inline GiveUp give_up_ = nullptr;
  std::atomic<int> depth_ = 0;
  std::atomic<unsigned> signs_ = 0;
  std::jthread thread_;
};

}  // namespace vdmcheck::gl
