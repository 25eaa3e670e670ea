#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace vdmcheck {

// Throws Error if anything has this name, even a broken link.
void require_absent(const std::filesystem::path& path);

// Files that are written all or none, and over no other: unless they are kept, they go with this object.
class NewFiles {
 public:
  NewFiles() = default;
  ~NewFiles();
  NewFiles(const NewFiles&) = delete;
  NewFiles& operator=(const NewFiles&) = delete;

  // Throws Error, naming the file.
  void add(const std::filesystem::path& path, std::string_view content);
  const std::vector<std::filesystem::path>& paths() const { return paths_; }
  void keep() { paths_.clear(); }

 private:
  std::vector<std::filesystem::path> paths_;
};

}  // namespace vdmcheck
