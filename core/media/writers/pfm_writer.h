#pragma once

#include <filesystem>

#include "image/plane.h"

namespace vdmcheck {

// Writes a grey Portable Float Map: little-endian, bottom row first. Throws Error.
void write_pfm(const std::filesystem::path& path, const Plane<float>& plane);

}  // namespace vdmcheck
