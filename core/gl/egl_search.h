#pragma once

#include <memory>

#include "gl/driver.h"
#include "gl/egl.h"

namespace vdmcheck::gl {

// Tries EGL's hardware devices, GBM render nodes, the surfaceless platform and then software devices.
std::unique_ptr<EglContext> open_egl_context(Accept accept);

}  // namespace vdmcheck::gl
