#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "image/plane.h"

namespace vdmcheck {

// What the name of a raw file says, as in "Park_1920x1080_50fps_10bit_420.yuv" or "frame.nv12".
struct RawName {
  std::optional<Size> size;
  std::optional<double> frames_per_second;
  std::optional<std::string> pix_fmt;  // a whole name; if there is none, the next two may give parts of one
  std::optional<int> bit_depth;
  std::optional<std::string> sampling;  // "420", or "400" for grey
};

RawName read_raw_name(const std::filesystem::path& path);

}  // namespace vdmcheck
