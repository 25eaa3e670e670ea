#pragma once

#include <functional>
#include <stop_token>
#include <string>

namespace vdmcheck::explore {

// No std::exception, so that nothing on the way takes it for a fault of the input.
struct Cancelled {};

// The work for one request, which a newer request cancels.
struct Job {
  std::stop_token stop;
  std::function<void(const std::string&)> progress = [](const std::string&) {};

  // Before each step. Throws Cancelled.
  void begin(const std::string& step) const {
    if (stop.stop_requested()) throw Cancelled();
    progress(step);
  }
};

}  // namespace vdmcheck::explore
