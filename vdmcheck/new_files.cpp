#include "new_files.h"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "base/error.h"
#include "base/files.h"

namespace vdmcheck {

void require_absent(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::exists(std::filesystem::symlink_status(path, ignored)))
    throw Error("{}: it exists already, so nothing was written; move it, or give another --name",
                path.string());
}

NewFiles::~NewFiles() {
  for (const std::filesystem::path& path : paths_) std::remove(path.c_str());
}

void NewFiles::add(const std::filesystem::path& path, std::string_view content) {
  require_absent(path);
  // Claimed first, in case another process makes it meanwhile.
  std::FILE* claim = std::fopen(path.c_str(), "wx");
  if (claim == nullptr)
    throw Error("{}: cannot write: {}", path.string(), std::generic_category().message(errno));
  std::fclose(claim);
  paths_.push_back(path);
  write_atomically(path, content);
}

}  // namespace vdmcheck
