#pragma once

#include <string_view>

namespace vdmcheck::gl {

// Drains the current context's errors, and throws if there were any. `operation` is like "running blur.glsl".
void check_errors(std::string_view operation);

}  // namespace vdmcheck::gl
