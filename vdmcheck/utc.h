#pragma once

#include <array>
#include <ctime>
#include <string>

namespace vdmcheck {

// `format` is that of strftime.
inline std::string utc_text(std::time_t time, const char* format) {
  std::tm parts{};
  gmtime_r(&time, &parts);
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), format, &parts)};
}

inline std::string utc_now() {
  return utc_text(std::time(nullptr), "%FT%TZ");
}

}  // namespace vdmcheck
