#pragma once

#include <filesystem>
#include <span>

#include "measure/clip_motion.h"

namespace vdmcheck {

// These take grey frames of any depth, and return 8 bits.
Frame draw_luma(const Frame& luma);
Frame draw_difference(const Frame& current, const Frame& prediction);
// RGB, and enlarged if the picture is small.
Frame draw_vectors(const Frame& luma, const motion::Field& field);
Frame draw_coded_vectors(const Frame& luma, std::span<const CodedBlock> blocks);

// All of one frame's pictures, as PNG files.
void write_motion_maps(const std::filesystem::path& folder, const MotionPictures& frame);

}  // namespace vdmcheck
