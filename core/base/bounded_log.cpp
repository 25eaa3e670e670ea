#include "base/bounded_log.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <thread>
#include <utility>

namespace vdmcheck {
namespace {

constexpr size_t kHalfLog = kLongestWholeLog / 2;
constexpr std::chrono::milliseconds kLongestWait{20};
constexpr size_t kReadBytes = 1 << 16;
// Enough to empty the largest pipe. A process that has left its group may write for ever.
constexpr int kLastReads = 16;

}  // namespace

BoundedLog::BoundedLog(const std::filesystem::path& path)
    : file_(::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
  if (file_ < 0 || ::pipe2(pipe_.data(), O_CLOEXEC) != 0) error_ = errno;
}

BoundedLog::~BoundedLog() {
  for (const int descriptor : {file_, pipe_[0], pipe_[1]}) {
    if (descriptor >= 0) ::close(descriptor);
  }
}

void BoundedLog::close_inlet() {
  ::close(std::exchange(pipe_[1], -1));
}

void BoundedLog::write(std::string_view text) {
  while (!text.empty() && error_ == 0) {
    const ssize_t count = ::write(file_, text.data(), text.size());
    if (count < 0 && errno != EINTR) error_ = errno;
    if (count > 0) text.remove_prefix(count);
  }
}

bool BoundedLog::read_some(int wait_milliseconds) {
  pollfd outlet{pipe_[0], POLLIN};
  if (::poll(&outlet, 1, wait_milliseconds) <= 0) return false;
  std::array<char, kReadBytes> buffer;
  const ssize_t count = ::read(pipe_[0], buffer.data(), buffer.size());
  is_closed_ = count == 0;
  if (count <= 0) return false;
  const std::string_view text(buffer.data(), count);
  const size_t of_start = std::min<uint64_t>(text.size(), kHalfLog - std::min<uint64_t>(bytes_, kHalfLog));
  write(text.substr(0, of_start));
  end_ += text.substr(of_start);
  if (end_.size() > 2 * kHalfLog) end_.erase(0, end_.size() - kHalfLog);
  bytes_ += count;
  return true;
}

void BoundedLog::take_output() {
  if (is_closed_) {
    std::this_thread::sleep_for(pause_);
    pause_ = std::min<std::chrono::microseconds>(2 * pause_, kLongestWait);
  } else {
    read_some(kLongestWait.count());
  }
}

void BoundedLog::finish() {
  for (int i = 0; i < kLastReads && read_some(0);) ++i;
  if (bytes_ > kLongestWholeLog) {
    write(fmt::format("\n[{} bytes are left out here]\n", bytes_ - kLongestWholeLog));
    end_.erase(0, end_.size() - kHalfLog);
  }
  write(end_);
}

}  // namespace vdmcheck
