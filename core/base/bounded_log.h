#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace vdmcheck {

// A log is longer than this only if its middle was left out.
constexpr size_t kLongestWholeLog = size_t{16} << 20;

// A pipe into a file. Of a long output it keeps the start and the end, so that no command can fill the disk.
class BoundedLog {
 public:
  explicit BoundedLog(const std::filesystem::path& path);
  ~BoundedLog();
  BoundedLog(const BoundedLog&) = delete;
  BoundedLog& operator=(const BoundedLog&) = delete;

  int error() const { return error_; }  // 0, or the first errno
  int inlet() const { return pipe_[1]; }
  void close_inlet();

  // Waits a little for output, or for the last writer to close the pipe.
  void take_output();
  // Takes what is left without waiting, and writes the end.
  void finish();

 private:
  bool read_some(int wait_milliseconds);
  void write(std::string_view text);

  std::array<int, 2> pipe_ = {-1, -1};
  int file_ = -1;
  int error_ = 0;
  uint64_t bytes_ = 0;  // of all the output
  std::string end_;
  bool is_closed_ = false;
  std::chrono::microseconds pause_{50};  // once it is closed
};

}  // namespace vdmcheck
