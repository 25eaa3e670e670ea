#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "device/gpu_check.h"
#include "gl/driver.h"

namespace vdmcheck {

// vdmcheck's own, in the user's cache. None if there is no home.
std::optional<std::filesystem::path> cache_folder();

// None if the device agrees with the CPU. `check` runs once for a device, its driver and this release, as its
// answer is kept in `folder`. If that cannot be written, or if `check` throws Error, it runs again next time.
std::optional<std::string> why_not_trusted(const gl::DeviceInfo& device,
                                           const std::optional<std::filesystem::path>& folder,
                                           const std::function<GpuCheck()>& check);

}  // namespace vdmcheck
