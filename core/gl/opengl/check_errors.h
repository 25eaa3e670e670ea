#pragma once

#include <string_view>

namespace vdmcheck::gl {

// Whether VDMCHECK_GL_DEBUG is set.
bool wants_debug_context();

// From now on, check_errors() also fails on what the current context says is wrong, undefined or not
// portable.
void heed_debug_messages();

// Drains the current context's errors, and throws if there were any. `operation` is like "running blur.glsl".
void check_errors(std::string_view operation);

}  // namespace vdmcheck::gl
