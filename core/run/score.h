#pragma once

#include <span>
#include <string>
#include <string_view>

namespace vdmcheck {

// The number in another program's output: the one that follows the texts of `after` in turn, or else the one
// that has a line to itself. Throws Error unless there is exactly one, and it is finite.
double read_score(std::string_view output, std::span<const std::string> after);

}  // namespace vdmcheck
