#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// All of these throw Error, naming the file and the cause.
namespace vdmcheck {

std::string read_file(const std::filesystem::path& path);

// At most the last `bytes` of a regular file.
std::string read_file_tail(const std::filesystem::path& path, size_t bytes);

// In place, which is quick. A failure may leave a part of `content`.
void write_file(const std::filesystem::path& path, std::string_view content);

// After a full disk or a kill, the file holds either all of `content` or all that it held before. A symbolic
// link is followed, and permissions are kept.
void write_atomically(const std::filesystem::path& path, std::string_view content);

// As that, but quicker, for a file that can be made again: a power cut may leave it damaged.
void replace_file(const std::filesystem::path& path, std::string_view content);

// Writes where the user asked: a file atomically, making its folder; a device, pipe or link in place.
void write_output(const std::filesystem::path& path, std::string_view content);

void write_stdout(std::string_view content);

// With its parents. An empty path is the working folder.
void make_folder(const std::filesystem::path& folder);

// A file that is not there is no error.
void remove_file(const std::filesystem::path& path);

// False if either is missing.
bool same_file(const std::filesystem::path& one, const std::filesystem::path& other);

// A new folder with a name of its own. It is removed with all that it holds, unless it is kept.
class TemporaryFolder {
 public:
  // An empty `parent` is the system's folder for temporary files.
  explicit TemporaryFolder(std::filesystem::path parent = {});
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  void keep() { is_kept_ = true; }

 private:
  std::filesystem::path path_;
  bool is_kept_ = false;
};

// Waits for, and holds, the sole right to `path` among threads and processes, by a hidden file beside it.
class FileLock {
 public:
  enum class Wait { yes, no };

  explicit FileLock(const std::filesystem::path& path, Wait wait = Wait::yes);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  bool is_held() const { return descriptor_ >= 0; }

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

}  // namespace vdmcheck
