#pragma once

#include <filesystem>
#include <string>

#include "image/frame.h"

namespace vdmcheck {

// Writes an 8-bit RGB or grey frame as sRGB, favouring speed over size. Throws Error.
void write_png(const std::filesystem::path& path, const Frame& frame);

// The bytes of such a file, favouring size.
std::string encode_png(const Frame& frame);

}  // namespace vdmcheck
