#pragma once

#include <chrono>

namespace vdmcheck {

using Seconds = std::chrono::duration<double>;

}  // namespace vdmcheck
