#pragma once

#include <string>
#include <string_view>

namespace vdmcheck {

// In quotes, as a key or a value. Throws Error if the text is not UTF-8, which TOML cannot hold.
std::string toml_string(std::string_view text);

}  // namespace vdmcheck
