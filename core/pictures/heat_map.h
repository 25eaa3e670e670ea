#pragma once

#include <filesystem>

#include "image/frame.h"
#include "measure/measure.h"

namespace vdmcheck {

// An 8-bit RGB frame. Its top left is the map, pixel for pixel with the picture. The legend lies below, and
// makes the frame wider than a very narrow picture.
Frame draw_heat_map(const Plane<float>& jnds, int pixel_step, Size picture);

// The frame's combined JND map, as a PNG file.
void write_heat_map(const std::filesystem::path& path, const FramePictures& frame);

// The combined, luma and any chroma map, as PFM files of the picture's size.
void write_float_maps(const std::filesystem::path& folder, const FramePictures& frame);

}  // namespace vdmcheck
