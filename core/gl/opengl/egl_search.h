#pragma once

#include <memory>

#include "gl/driver.h"
#include "gl/opengl/egl.h"

namespace vdmcheck::gl {

// See open_driver(). It tries EGL's hardware devices, GBM render nodes, the surfaceless platform and then
// software devices.
std::unique_ptr<EglContext> open_egl_context(std::string_view device);

}  // namespace vdmcheck::gl
