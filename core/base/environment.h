#pragma once

#include <optional>
#include <string>

namespace vdmcheck {

// None if the variable is unset or empty.
std::optional<std::string> environment(const char* name);

// Likewise. Throws Error, naming it, unless it is a number above 0 and no more than `most`.
std::optional<double> environment_number(const char* name, double most);

}  // namespace vdmcheck
