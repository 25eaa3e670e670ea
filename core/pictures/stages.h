#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "measure/measure.h"

namespace vdmcheck {

// All the levels of one stage, channel and side, with a title and a scale.
struct StagePicture {
  std::string name;  // "2-contrast-horizontal-test"; names sort in the order of the pipeline
  Frame frame;       // 8-bit RGB
  std::string stage;
  std::string channel;
  std::string side;
};

// A model with no pooling stage gets a "test-less-reference" picture of each response as well. `subject`
// is written under each title. With `only`, all frames are empty but that one, or the last if there are
// fewer.
std::vector<StagePicture> draw_stages(std::vector<StagePlane> planes, std::string_view subject,
                                      std::optional<size_t> only = std::nullopt);

// The frame's stages, as PNG files.
void write_stages(const std::filesystem::path& folder, const FramePictures& frame);

}  // namespace vdmcheck
