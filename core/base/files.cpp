#include "base/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "base/descriptor.h"
#include "base/draft.h"
#include "base/error.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_on_file(const fs::path& path, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  throw Error("{}: cannot {}: {}", path.string(), action, cause);
}

std::string read_to_end(const Descriptor& file, const fs::path& path) {
  if (!file.is_open()) fail_on_file(path, "read");
  std::string content;
  std::array<char, 1 << 16> buffer;
  while (true) {
    const ssize_t count = ::read(file.get(), buffer.data(), buffer.size());
    if (count == 0) return content;
    if (count > 0) {
      content.append(buffer.data(), count);
    } else if (errno != EINTR) {
      fail_on_file(path, "read");
    }
  }
}

void write_by_draft(const fs::path& path, std::string_view content, int (*flush)(int)) {
  const Draft draft(path);
  Descriptor file(draft.path(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  if (!file.is_open() || !write_whole(file.get(), content) || flush(file.get()) != 0 || !file.close())
    fail_on_file(path, "write");
  if (const std::error_code error = draft.commit())
    throw Error("{}: cannot write: {}", path.string(), error.message());
}

}  // namespace

std::string read_file(const fs::path& path) {
  return read_to_end(Descriptor(path, O_RDONLY), path);
}

std::string read_file_tail(const fs::path& path, size_t bytes) {
  const Descriptor file(path, O_RDONLY);
  // The seek fails on a shorter file, which is then read whole.
  if (file.is_open()) ::lseek(file.get(), -static_cast<off_t>(bytes), SEEK_END);
  return read_to_end(file, path);
}

void write_file(const fs::path& path, std::string_view content) {
  Descriptor file(path, O_WRONLY | O_CREAT | O_TRUNC);
  if (!file.is_open() || !write_whole(file.get(), content) || !file.close()) fail_on_file(path, "write");
}

void write_atomically(const fs::path& path, std::string_view content) {
  write_by_draft(path, content, ::fsync);
}

void replace_file(const fs::path& path, std::string_view content) {
  write_by_draft(path, content, [](int) { return 0; });
}

void write_output(const fs::path& path, std::string_view content) {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  if (!fs::exists(status) || fs::is_regular_file(status)) {
    make_folder(path.parent_path());
    write_atomically(path, content);
    return;
  }
  write_file(path, content);
}

void write_stdout(std::string_view content) {
  if (!write_whole(STDOUT_FILENO, content)) fail_on_file("standard output", "write");
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (!folder.empty()) fs::create_directories(folder, error);
  if (error) throw Error("{}: cannot make the folder: {}", folder.string(), error.message());
}

void remove_file(const fs::path& path) {
  if (::unlink(path.c_str()) != 0 && errno != ENOENT) fail_on_file(path, "remove");
}

bool same_file(const fs::path& one, const fs::path& other) {
  std::error_code ignored;
  return fs::equivalent(one, other, ignored);
}

TemporaryFolder::TemporaryFolder(fs::path parent) {
  std::error_code error;
  if (parent.empty()) parent = fs::temp_directory_path(error);
  if (error) throw Error("cannot make a temporary folder: {}", error.message());
  make_folder(parent);
  std::string name = fs::absolute(parent / "vdmcheck-XXXXXX");
  if (::mkdtemp(name.data()) == nullptr) fail_on_file(name, "make the folder");
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  if (!is_kept_) fs::remove_all(path_, ignored);
}

FileLock::FileLock(const fs::path& path, Wait wait) : path_(hidden_sibling(path, "lock")) {
  while (descriptor_ < 0) {
    Descriptor file(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
    if (!file.is_open()) fail_on_file(path, "lock");
    while (::flock(file.get(), wait == Wait::yes ? LOCK_EX : LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) return;
      if (errno != EINTR) fail_on_file(path, "lock");
    }
    // Each holder removes the file, so the one that was waited for may no longer be the lock.
    struct stat held {};
    struct stat named {};
    if (::fstat(file.get(), &held) != 0) fail_on_file(path, "lock");
    if (::stat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino) descriptor_ = file.release();
  }
}

FileLock::~FileLock() {
  if (!is_held()) return;
  ::unlink(path_.c_str());
  ::close(descriptor_);
}

}  // namespace vdmcheck
