#pragma once

#include <filesystem>
#include <string_view>
#include <system_error>

namespace vdmcheck {

// ".name.suffix", beside the file that `path` leads to.
std::filesystem::path hidden_sibling(const std::filesystem::path& path, std::string_view suffix);

// The name of a hidden file beside a target, which is removed unless it has taken the target's place. A
// symbolic link is followed.
class Draft {
 public:
  explicit Draft(const std::filesystem::path& target);
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  const std::filesystem::path& path() const { return path_; }

  // The target keeps its permissions.
  [[nodiscard]] std::error_code commit() const;

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
};

}  // namespace vdmcheck
