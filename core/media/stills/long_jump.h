#pragma once

#include <array>
#include <csetjmp>
#include <cstdio>
#include <string_view>

#include "base/error.h"

namespace vdmcheck {

// libpng and libjpeg need error handlers that do not return, and an exception may not cross their C frames.
class LongJump {
 public:
  explicit LongJump(std::string_view format_name) : format_name_(format_name) {}

  // Turns fail() into Error. The jump runs no destructor, so `calls` holds no object that has one.
  template <class Calls>
  void guard(Calls calls) {
    if (setjmp(target_) != 0) throw Error("bad {}: {}", format_name_, message_.data());
    calls();
  }

  [[noreturn]] void fail(const char* message) {
    std::snprintf(message_.data(), message_.size(), "%s", message);
    std::longjmp(target_, 1);
  }

 private:
  std::string_view format_name_;
  std::jmp_buf target_{};
  std::array<char, 256> message_{};
};

}  // namespace vdmcheck
