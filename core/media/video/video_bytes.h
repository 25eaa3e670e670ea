#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace vdmcheck {

// The size of the video's packets and parameter sets, without container or audio. It is `file_bytes` for an
// elementary stream, a still or an unknown format, and none for a container that cannot be read.
std::optional<int64_t> video_bytes(const std::filesystem::path& file, int64_t file_bytes);

}  // namespace vdmcheck
