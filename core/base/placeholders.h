#pragma once

#include <map>
#include <string>
#include <string_view>

#include "base/text.h"

namespace vdmcheck {

using Placeholders = std::map<std::string_view, std::string>;

// Replaces each "@name@" in one of the program's own files. Values are not searched for more.
inline std::string fill_placeholders(std::string_view file, const Placeholders& values) {
  std::string text;
  bool is_name = false;
  for (const std::string_view part : split(file, '@')) {
    text += is_name ? values.at(part) : part;
    is_name = !is_name;
  }
  return text;
}

}  // namespace vdmcheck
