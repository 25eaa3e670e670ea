#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vdmcheck {

// The words of one simple command, by the quotes and backslashes of a POSIX shell. Throws Error on an open
// quote, and on what only a shell could carry out, such as a pipe or a variable.
std::vector<std::string> shell_words(std::string_view line);

}  // namespace vdmcheck
