#include "base/environment.h"

#include <cstdlib>

#include "base/error.h"
#include "base/text.h"

namespace vdmcheck {

std::optional<std::string> environment(const char* name) {
  const char* const value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

std::optional<double> environment_number(const char* name, double most) {
  const std::optional<std::string> text = environment(name);
  if (!text) return std::nullopt;
  const std::optional<double> number = to_number(*text);
  if (!number || *number <= 0 || *number > most)
    throw Error("{}: '{}' is not a number above 0 and up to {:g}", name, *text, most);
  return number;
}

}  // namespace vdmcheck
