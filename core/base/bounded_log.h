#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "base/descriptor.h"

namespace vdmcheck {

// A log is longer than this only if its middle was left out.
constexpr size_t kLongestWholeLog = size_t{16} << 20;

// A pipe into a file. Of a long output it keeps the start and the end, so that no command can fill the disk.
class BoundedLog {
 public:
  explicit BoundedLog(const std::filesystem::path& path);

  int error() const { return error_; }  // 0, or the first errno
  int inlet() const { return inlet_.value().get(); }
  void close_inlet() { inlet_.reset(); }

  // Waits a little for output, or for the last writer to close the pipe.
  void take_output();
  // Takes what is left without waiting, and writes the end.
  void finish();

 private:
  bool read_some(int wait_milliseconds);
  void write(std::string_view text);

  Descriptor file_;
  std::optional<Descriptor> outlet_;  // of the pipe, like the next
  std::optional<Descriptor> inlet_;
  int error_ = 0;
  uint64_t bytes_ = 0;  // of all the output
  std::string end_;
  bool is_closed_ = false;
  std::chrono::microseconds pause_{50};  // once it is closed
};

}  // namespace vdmcheck
